import Checker.Network.Basic
import Checker.Workshop.Limits

/-!
# Orders in working time

Leave out the jobs of zero duration, but keep the limits that they set. Any schedule then gives a
list of visits. Ending runs sooner and swapping neighbours makes it *settled*, and no dearer.
-/

namespace Minsum.Workshop

/-- A workshop, with each job's earliest start and latest end in working time. -/
structure Runs extends Workshop where
  opens : Array Nat
  closes : Array (Option Int)
  hasSetups : Bool
  no_setups : hasSetups = false → ∀ family job, toWorkshop.setupTime family job = 0

namespace Runs

def of (w : Workshop) : Runs :=
  let ready := w.ready
  { w with
    opens := (Array.range w.size).map fun job => w.worked (max (ready.getD job 0) w.now)
    closes := w.closes ready
    hasSetups := w.rules.any (·.setup != 0) || w.changeovers.any (·.any (· != 0))
    no_setups := fun none family job => by
      simp only [Bool.or_eq_false_iff, Array.any_eq_false, bne_iff_ne, ne_eq, Decidable.not_not,
        Bool.not_eq_true] at none
      have own : (w.rulesOf job).setup = 0 := by
        by_cases h : job < w.rules.size <;> simp [rulesOf, h, none.1]; rfl
      have between target : w.changeover family target = 0 := by
        simp only [changeover, Array.getD_eq_getD_getElem?]; grind
      simp [setupTime, own, between] }

variable (r : Runs)

/-- When the job ends if the machine is set up for it at `time`. -/
def runEnd (job time : Nat) : Nat := r.finish job (max time (r.opens.getD job 0))

abbrev price (job stop : Nat) : Nat := r.cost job (r.calendar.endOf stop)

/-- Jobs are ranked by due date, and then by number. -/
def rank (job : Nat) : Nat := r.due job * r.size + job

/-- Neither a setup nor a predecessor stands in the way of running `second` before `first`. -/
def maySwap (first second : Nat) : Bool :=
  first ∉ r.after second && (!r.hasSetups ||
    r.family second == r.family first && (r.rulesOf second).setup ≤ (r.rulesOf first).setup)

/-- Swapped, the two runs end no later, and cost less or have the lower rank in front. -/
def SwapImproves (first second : Visit) : Prop :=
  let middle := r.runEnd second.job (first.stop - r.duration first.job)
  let stop := r.runEnd first.job middle
  let cost := r.price first.job first.stop + r.price second.job second.stop
  let newCost := r.price second.job middle + r.price first.job stop
  stop ≤ second.stop ∧ isInTime (r.closes.getD first.job none) stop ∧
    (newCost < cost ∨ newCost = cost ∧ r.rank second.job < r.rank first.job)

/-- The visits keep the rules, on a machine that is free from `free` in `family`. -/
def Timed : (family free : Nat) → List Visit → Prop
  | _, _, [] => True
  | family, free, visit :: rest =>
    r.runEnd visit.job (free + r.setupTime family visit.job) ≤ visit.stop ∧
      isInTime (r.closes.getD visit.job none) visit.stop ∧
      (∀ job ∈ rest.map (·.job), job ∉ r.after visit.job) ∧
      Timed (r.family visit.job) visit.stop rest

/-- No run can end sooner, and no swap improves on it. -/
def Settled : (family free : Nat) → List Visit → Prop
  | _, _, [] => True
  | family, free, visit :: rest =>
    visit.stop = r.runEnd visit.job (free + r.setupTime family visit.job) ∧
      (∀ next ∈ rest.head?, ¬ (r.maySwap visit.job next.job ∧ r.SwapImproves visit next)) ∧
      Settled (r.family visit.job) visit.stop rest

def orderCost : List Visit → Nat
  | [] => 0
  | visit :: rest => r.price visit.job visit.stop + orderCost rest

/-- Falls whenever a lower rank moves one place forward. -/
private def disorder : List Visit → Nat
  | [] => 0
  | visit :: rest => r.rank visit.job * rest.length + disorder rest

theorem le_runEnd (job time : Nat) :
    time + r.duration job ≤ r.runEnd job time ∧
      r.opens.getD job 0 + r.duration job ≤ r.runEnd job time := by
  have := r.le_finish job (max time (r.opens.getD job 0))
  unfold runEnd; omega

theorem runEnd_mono (job : Nat) {a b : Nat} (h : a ≤ b) : r.runEnd job a ≤ r.runEnd job b :=
  r.finish_mono job (by omega)

theorem price_mono (job : Nat) {a b : Nat} (h : a ≤ b) : r.price job a ≤ r.price job b :=
  r.cost_mono job (r.calendar.endOf_mono h)

variable {r} {family free : Nat} {order : List Visit}

theorem isInTime_mono {limit : Option Int} {a b : Nat} (h : a ≤ b) (inTime : isInTime limit b) :
    isInTime limit a :=
  isInTime_iff.2 fun time stated =>
    Int.le_trans (Int.ofNat_le.2 h) (isInTime_iff.1 inTime time stated)

private theorem Timed.mono {other sooner : Nat} (timed : r.Timed family free order)
    (le : sooner ≤ free) (setups : ∀ job, r.setupTime other job ≤ r.setupTime family job) :
    r.Timed other sooner order :=
  match order with
  | [] => trivial
  | _ :: _ => ⟨Nat.le_trans (r.runEnd_mono _ (Nat.add_le_add le (setups _))) timed.1, timed.2⟩

private theorem swap_setups {first second : Nat} (h : r.maySwap first second) :
    first ∉ r.after second ∧ r.setupTime (r.family second) first = 0 ∧
      (∀ family, r.setupTime family second ≤ r.setupTime family first) ∧
      ∀ job, r.setupTime (r.family first) job ≤ r.setupTime (r.family second) job := by
  simp only [maySwap, Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq, Bool.not_eq_true',
    beq_iff_eq] at h
  obtain ⟨free, none | ⟨same, shorter⟩⟩ := h
  · simp [free, r.no_setups none]
  · refine ⟨free, if_pos same, fun family => ?_, by simp [same]⟩
    simp only [setupTime, same]; split <;> omega

private theorem Timed.swap {first second : Visit}
    (timed : r.Timed family free (first :: second :: order))
    (may : r.maySwap first.job second.job) (improves : r.SwapImproves first second) :
    let middle := r.runEnd second.job (first.stop - r.duration first.job)
    r.Timed family free
        (⟨second.job, middle⟩ :: ⟨first.job, r.runEnd first.job middle⟩ :: order) := by
  intro middle
  obtain ⟨isFree, between, before, after⟩ := swap_setups may
  obtain ⟨ends, -, follows, -, inTime, alsoFollows, rest⟩ := timed
  have := r.le_runEnd first.job (free + r.setupTime family first.job)
  have := r.le_runEnd first.job middle
  have := before family
  have sooner : r.runEnd first.job middle ≤ second.stop := improves.1
  exact ⟨r.runEnd_mono _ (by simp only; omega), isInTime_mono (by simp only; omega) inTime,
    List.forall_mem_cons.2 ⟨isFree, alsoFollows⟩, by simp [between], improves.2.1,
    (List.forall_mem_cons.1 follows).2, rest.mono sooner after⟩

private def IsBetter (r : Runs) (new old : List Visit) : Prop :=
  r.orderCost new < r.orderCost old ∨ r.orderCost new ≤ r.orderCost old ∧
    (r.disorder new < r.disorder old ∨
      r.disorder new = r.disorder old ∧ (new.map (·.stop)).sum < (old.map (·.stop)).sum)

private theorem Timed.exists_better
    (timed : r.Timed family free order) (unsettled : ¬ r.Settled family free order) :
    ∃ new, (new.map (·.job)).Perm (order.map (·.job)) ∧ r.Timed family free new ∧
      r.IsBetter new order := by
  induction order generalizing family free with
  | nil => exact (unsettled trivial).elim
  | cons visit rest ih =>
    have ⟨ends, inTime, follows, later⟩ := timed
    by_cases isTight : visit.stop = r.runEnd visit.job (free + r.setupTime family visit.job)
    case neg =>
      have := r.price_mono visit.job ends
      exact ⟨⟨visit.job, r.runEnd visit.job (free + r.setupTime family visit.job)⟩ :: rest, .refl _,
        ⟨Nat.le_refl _, isInTime_mono ends inTime, follows, later.mono ends fun _ => Nat.le_refl _⟩,
        by simp only [IsBetter, orderCost, disorder, List.map_cons, List.sum_cons, true_and]; omega⟩
    by_cases swaps : ∃ next ∈ rest.head?, r.maySwap visit.job next.job ∧ r.SwapImproves visit next
    · obtain ⟨next, isNext, may, improves⟩ := swaps
      obtain ⟨rest, rfl⟩ := List.head?_eq_some_iff.1 isNext
      refine ⟨_, ?_, timed.swap may improves, ?_⟩
      · exact .swap ..
      have := improves.2.2
      simp only [IsBetter, orderCost, disorder, List.length_cons, Nat.mul_succ]
      omega
    · obtain ⟨new, same, later, better⟩ :=
        ih later fun settled => unsettled ⟨isTight, fun next mem h => swaps ⟨next, mem, h⟩, settled⟩
      refine ⟨visit :: new, same.cons _,
        ⟨ends, inTime, fun job mem => follows job (same.subset mem), later⟩, ?_⟩
      have length : new.length = rest.length := by simpa using same.length_eq
      simp only [IsBetter, orderCost, disorder, List.map_cons, List.sum_cons, length] at better ⊢
      omega

theorem Timed.exists_settled {order : List Visit} (timed : r.Timed family free order) :
    ∃ new, (new.map (·.job)).Perm (order.map (·.job)) ∧ r.orderCost new ≤ r.orderCost order ∧
      r.Timed family free new ∧ r.Settled family free new := by
  by_cases settled : r.Settled family free order
  · exact ⟨order, .refl _, Nat.le_refl _, timed, settled⟩
  · obtain ⟨next, same, stillTimed, better⟩ := timed.exists_better settled
    obtain ⟨new, alike, cheaper, rest⟩ := stillTimed.exists_settled
    exact ⟨new, alike.trans same, by unfold IsBetter at better; omega, rest⟩
termination_by (r.orderCost order, r.disorder order, (order.map (·.stop)).sum)
decreasing_by simp only [Prod.lex_def, IsBetter] at *; omega

theorem Timed.apart (timed : r.Timed family free order) :
    (∀ visit ∈ order, free + r.duration visit.job ≤ visit.stop ∧
      isInTime (r.closes.getD visit.job none) visit.stop) ∧
      order.Pairwise fun a b => a.stop + r.duration b.job ≤ b.stop ∧ b.job ∉ r.after a.job := by
  induction order generalizing family free with
  | nil => simp
  | cons visit rest ih =>
    obtain ⟨ends, inTime, follows, later⟩ := timed
    obtain ⟨each, apart⟩ := ih later
    have := r.le_runEnd visit.job (free + r.setupTime family visit.job)
    exact ⟨List.forall_mem_cons.2
      ⟨⟨by omega, inTime⟩, fun other mem => (each other mem).imp_left (by omega)⟩,
      .cons (fun other mem => ⟨(each other mem).1, follows _ (List.mem_map_of_mem mem)⟩) apart⟩

/-- A schedule's jobs that take time keep the rules in working time. -/
theorem timed_of_valid {w : Workshop} {start : Nat → Nat} {lane jobs : List Nat}
    (valid : w.Valid start lane) (runs : ∀ job ∈ jobs, job < w.size ∧ 0 < w.duration job)
    (inTurn : w.InTurn start family free jobs) :
    (of w).Timed family free
      (jobs.map fun job => ⟨job, w.worked (start job) + w.duration job⟩) := by
  induction jobs generalizing family free with
  | nil => trivial
  | cons job rest ih =>
    obtain ⟨⟨known, long⟩, runs⟩ := List.forall_mem_cons.1 runs
    have keeps := valid.keeps job known
    have opens := w.calendar.worked_mono (Nat.max_le.2 ⟨valid.ready_le job, keeps.from_now long⟩)
    refine ⟨keeps.finish_le (Nat.max_le.2 ⟨inTurn.1, by simpa [of, known] using opens⟩),
      isInTime_iff.2 (valid.le_closes job), fun other mem before => ?_, ih runs inTurn.2⟩
    have := inTurn.2.apart.1 other (by simpa using mem)
    have ends : w.worked _ ≤ w.worked _ :=
      w.calendar.worked_mono (keeps.predecessors other before).2
    rw [worked_stop] at ends
    omega

end Runs

end Minsum.Workshop
