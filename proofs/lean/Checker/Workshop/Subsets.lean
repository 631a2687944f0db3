import Checker.Search.Labels
import Checker.Search.Layers
import Checker.Workshop.Limits

/-!
# The witness `subsets` under rules

A search of all orders, set by set. A label is promising if its waiting jobs can still run as they
do in a given schedule. Of those, the one that ends first there can then run next.
-/

namespace Minsum.Workshop.Subsets

/-- The beginning of an order, whose last run was of this `family`. -/
structure Beginning extends Label where
  family : Nat

def keyWithFamily (label : Beginning) : Nat := label.key + label.family

def dominates (a b : Beginning) : Bool := a.family == b.family && a.toLabel.dominates b.toLabel

variable (w : Workshop) (ready : Array Nat) (deadlines : Array (Option Int))

/-- When the job ends if it runs next, after a run of this family that ended at `free`. -/
def runEnd (free family job : Nat) : Nat :=
  if w.duration job = 0 then max free (ready.getD job 0) else
  w.calendar.endOf <| w.finish job <|
    max (w.worked (max free w.now) + w.setupTime family job) (w.worked (ready.getD job 0))

def after (label : Beginning) (job stop : Nat) : Beginning where
  waiting := label.waiting.erase job
  free := if w.duration job = 0 then label.free else stop
  family := if w.duration job = 0 then label.family else w.family job
  cost := label.cost + w.cost job stop
  key := label.key + Label.keyOf job

/-- A job may need less setup later than now, so its soonest end is taken with none at all. -/
def extend (ceiling : Nat) (label : Beginning) : List Beginning :=
  let soonest := label.waiting.map fun job => (job, runEnd w ready label.free (w.family job) job)
  if soonest.all (fun run => isInTime (deadlines.getD run.1 none) run.2) ∧
      label.cost + natSum soonest (fun run => w.cost run.1 run.2) < ceiling then
    label.waiting.filterMap fun job =>
      let stop := runEnd w ready label.free label.family job
      if (w.after job).all (· ∉ label.waiting) ∧ isInTime (deadlines.getD job none) stop then
        some (after w label job stop)
      else none
  else []

/-- Each job's place in an order that lists it after its predecessors. This is checked. -/
def ranks : Array Nat :=
  w.predecessorsFirst.zipIdx.foldl (fun ranks (job, rank) => ranks.setIfInBounds job rank)
    (.replicate w.size 0)

def derive (ceiling : Int) (w : Workshop) : Checked Int := do
  let (ranks, ready) := (ranks w, w.ready)
  require (∀ job ∈ w.jobs, ∀ other ∈ w.after job, ranks.getD other 0 < ranks.getD job 0)
    "the predecessors form a cycle"
  let deadlines := (Array.range w.size).map (w.deadline ready)
  let labels := Search.run (fun _ label => if label.waiting = [] then [label] else
    extend w ready deadlines ceiling.toNat label) keyWithFamily dominates
    #[{ waiting := w.jobs, family := w.firstFamily }] w.size
  return minOver (ceiling.toNat :: labels.map (·.cost)) id

/-- The waiting jobs can run as they do in `start`, and the whole then costs no more. -/
structure Promising (start : Nat → Nat) (label : Beginning) : Prop where
  once : label.waiting.Nodup
  later : ∀ job ∈ label.waiting, job < w.size ∧ label.free ≤ w.stop job (start job)
  lane : ∃ lane, (∀ job, job ∈ lane ↔ job ∈ label.waiting ∧ 0 < w.duration job) ∧
    w.InTurn start label.family (w.worked (max label.free w.now)) lane
  cheap : label.cost + sumOver label.waiting (fun job => w.cost job (w.stop job (start job))) ≤
    w.total start

variable {w} {start : Nat → Nat} {lane : List Nat} {label : Beginning} {job : Nat}

private theorem Promising.of_dominates {better : Beginning} (h : dominates better label)
    (promising : Promising w start label) : Promising w start better := by
  obtain ⟨once, later, ⟨lane, members, inTurn⟩, cheap⟩ := promising
  simp only [dominates, Label.dominates, Bool.and_eq_true, decide_eq_true_eq, beq_iff_eq] at h
  rw [← h.2.2] at once later members cheap
  exact ⟨once, fun job mem => (later job mem).imp_right (by omega),
    ⟨lane, members, h.1 ▸ inTurn.mono (w.calendar.worked_mono (by omega))⟩, by omega⟩

private theorem runEnd_le (valid : w.Valid start lane) {free family : Nat}
    (known : job < w.size) (later : free ≤ w.stop job (start job))
    (setUp : 0 < w.duration job →
      w.worked (max free w.now) + w.setupTime family job ≤ w.worked (start job)) :
    runEnd w w.ready free family job ≤ w.stop job (start job) := by
  have ready := valid.ready_le job
  unfold runEnd stop at *
  split
  · rw [if_pos ‹_›] at later; omega
  · exact w.calendar.endOf_mono ((valid.keeps job known).finish_le
      (Nat.max_le.2 ⟨setUp (by omega), w.calendar.worked_mono ready⟩))

private theorem isInTime_of_le (valid : w.Valid start lane) {stop : Nat} (known : job < w.size)
    (le : stop ≤ w.stop job (start job)) :
    isInTime (((Array.range w.size).map (w.deadline w.ready)).getD job none) stop := by
  have := valid.le_deadline known
  cases stated : w.deadline w.ready job <;> simp [isInTime, known, stated] at this ⊢
  omega

/-- The waiting job that ends first can run next. -/
private theorem Promising.after (promising : Promising w start label) (valid : w.Valid start lane)
    (mem : job ∈ label.waiting)
    (isFirst : ∀ other ∈ label.waiting, w.stop job (start job) ≤ w.stop other (start other)) :
    let stop := runEnd w w.ready label.free label.family job
    stop ≤ w.stop job (start job) ∧ Promising w start (after w label job stop) := by
  obtain ⟨once, later, ⟨lane, members, inTurn⟩, cheap⟩ := promising
  have leads (long : 0 < w.duration job) : ∃ rest, lane = job :: rest := by
    obtain _ | ⟨_, waits⟩ := (members job).2 ⟨mem, long⟩
    · exact ⟨_, rfl⟩
    · have apart := inTurn.2.apart.1 job waits
      have le : w.worked _ ≤ w.worked _ :=
        w.calendar.worked_mono (isFirst _ ((members _).1 (.head _)).1)
      simp only [worked_stop] at le
      omega
  have le :=
      runEnd_le (family := label.family) valid (later job mem).1 (later job mem).2 fun long => by
    obtain ⟨_, rfl⟩ := leads long
    exact inTurn.1
  have := w.cost_mono job le
  generalize runEnd w w.ready label.free label.family job = stop at *
  rw [sumOver_perm (List.perm_cons_erase mem), sumOver_cons] at cheap
  refine ⟨le, once.erase job, fun other waits => ?_, ?_, by simp only [Subsets.after]; omega⟩
  · have := later other (List.mem_of_mem_erase waits)
    have := isFirst other (List.mem_of_mem_erase waits)
    simp only [Subsets.after]; split <;> omega
  simp only [Subsets.after, once.mem_erase_iff]
  split
  · exact ⟨lane, fun other => by rw [members]; grind only, inTurn⟩
  · obtain ⟨rest, rfl⟩ := leads (by omega)
    have now := (valid.keeps job (later job mem).1).from_now (by omega)
    have := w.le_stop job (start job)
    refine ⟨rest, fun other => ?_,
      inTurn.2.mono (w.worked_stop .. ▸ w.calendar.worked_mono (by omega))⟩
    have := List.mem_cons.symm.trans (members other)
    have := inTurn.2.apart.1 other
    clear members later isFirst leads cheap
    grind only

private theorem extend_keeps (valid : w.Valid start lane) {rank : Nat → Nat}
    {ceiling : Nat} (ranked : ∀ job ∈ w.jobs, ∀ other ∈ w.after job, rank other < rank job)
    (cheap : w.total start < ceiling)
    (promising : Promising w start label) (some : label.waiting ≠ []) :
    ∃ next ∈ extend w w.ready ((Array.range w.size).map (w.deadline w.ready)) ceiling label,
      Promising w start next := by
  have known {job} (mem : job ∈ label.waiting) := (promising.later job mem).1
  have soonest {job} (mem : job ∈ label.waiting) :=
    runEnd_le (family := w.family job) valid (known mem) (promising.later job mem).2 fun long => by
      obtain ⟨lane, members, inTurn⟩ := promising.lane
      simpa [setupTime] using inTurn.apart.1 job ((members job).2 ⟨mem, long⟩)
  have pays := sumOver_le fun job mem => Int.ofNat_le.2 (w.cost_mono job (soonest mem))
  have := promising.cheap
  rw [extend, if_pos ⟨List.all_eq_true.2 (List.forall_mem_map.2 fun job mem =>
    isInTime_of_le valid (known mem) (soonest mem)),
    by rw [← Int.ofNat_lt, Int.natCast_add, natSum_eq, sumOver_map]; simp only; omega⟩]
  obtain ⟨first, mem, isFirst⟩ := exists_least (fun job => w.stop job (start job)) some
  obtain ⟨job, tied, isLowest⟩ := exists_least (rank ·) (List.ne_nil_of_mem (List.mem_filter
    (p := fun job => w.stop job (start job) ≤ w.stop first (start first)).2 ⟨mem, by simp⟩))
  simp only [List.mem_filter, decide_eq_true_eq] at tied isLowest
  obtain ⟨le, next⟩ := promising.after valid tied.1 fun other mem => by
    have := isFirst other mem; omega
  refine ⟨_,
    List.mem_filterMap.2 ⟨job, tied.1, if_pos ⟨?_, isInTime_of_le valid (known tied.1) le⟩⟩, next⟩
  refine List.all_eq_true.2 fun other before => decide_eq_true fun waits => ?_
  have := (valid.keeps job (known tied.1)).predecessors other before
  have := w.le_stop job (start job)
  have := isLowest other ⟨waits, by omega⟩
  have := ranked job (w.mem_jobs.2 (known tied.1)) other before
  omega

theorem sound (ceiling : Int) : Sound (derive ceiling) := by
  intro w bound ok start lane valid
  simp only [derive, bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨ranked, rfl⟩ := ok
  by_cases cheap : w.total start < ceiling.toNat
  · have first : Promising w start { waiting := w.jobs, family := w.firstFamily } :=
      ⟨w.jobs_nodup, by simp, ⟨lane, by simpa using valid.mem_lane, by simpa using valid.in_turn⟩,
        by simp [total]⟩
    generalize searched : Search.run _ _ _ _ _ = labels
    obtain ⟨label, mem, promising⟩ : ∃ label ∈ labels, Promising w start label := by
      subst searched
      refine Search.run_keeps (Promising := Promising w start) (fun _ _ => Promising.of_dominates)
        (fun _ label promising => ?_) ⟨_, Array.mem_singleton.2 rfl, first⟩ _
      split
      · simpa
      · exact extend_keeps valid ranked cheap promising ‹_›
    refine Int.le_trans (Int.ofNat_le.2 (minOver_le id (.tail _ (List.mem_map_of_mem mem)))) ?_
    exact Int.le_trans
      (Int.le_add_of_nonneg_right (sumOver_nonneg fun _ _ => Int.natCast_nonneg _)) promising.cheap
  · exact Int.le_trans (Int.ofNat_le.2 (minOver_le id (.head _))) (Int.not_lt.1 cheap)

end Minsum.Workshop.Subsets
