import Checker.Basic.Lists
import Checker.Parts

/-!
# The well-formed problem within any jobs of whole numbers

Set aside the cost that no schedule changes, drop the jobs that then cost nothing or need no time,
count time from the first release, and divide out the units of time and weight.
-/

namespace Minsum

/-- Jobs cost at least `fixedCost + costUnit * bound`, for any lower bound of `problem`. -/
structure Essence where
  problem : Problem
  fixedCost : Int
  costUnit : Nat

namespace Essence

variable {α : Type} (isStep : Bool) (task : Task)

def isHopeless : Bool := isStep && task.due < task.release + task.duration

def matters : Bool := !isHopeless isStep task && 0 < task.duration && 0 < task.weight

def certainCost : Nat :=
  if isHopeless isStep task then task.weight else task.cost isStep task.release

def reduced (origin tick weightUnit : Nat) : Task where
  release := (task.release - origin) / tick
  duration := task.duration / tick
  weight := task.weight / weightUnit
  due := (max task.due task.release - origin) / tick
  page := task.page

/-- All of the job's times, as the reduced problem counts them, are multiples of this. -/
def grain (origin : Nat) : Nat :=
  (task.release - origin).gcd (task.duration.gcd (max task.due task.release - origin))

def of (tasks : List Task) (isStep isBroadcast : Bool) : Essence :=
  let kept := tasks.filter (matters isStep)
  let origin := minOver kept (·.release)
  let tick := unitOf kept (grain · origin)
  let weightUnit := unitOf kept (·.weight)
  { problem := .ofItems kept (reduced · origin tick weightUnit) isStep isBroadcast
    fixedCost := sumOver tasks (certainCost isStep ·)
    costUnit := weightUnit * if isStep then 1 else tick }

variable {isStep task} {isBroadcast : Bool} {origin tick weightUnit : Nat}

/-- The job's numbers are those of the reduced one, multiplied back. -/
private structure Exact (task new : Task) (origin tick weightUnit : Nat) : Prop where
  tick_pos : 0 < tick
  release : task.release = origin + tick * new.release
  duration : task.duration = tick * new.duration
  due : max task.due task.release = origin + tick * new.due
  weight : task.weight = weightUnit * new.weight

private theorem exact {kept : List Task} (mem : task ∈ kept) :
    let origin := minOver kept (·.release)
    let tick := unitOf kept (grain · origin)
    let weightUnit := unitOf kept (·.weight)
    Exact task (reduced task origin tick weightUnit) origin tick weightUnit := by
  intro origin tick weightUnit
  have first : origin ≤ task.release := minOver_le (·.release) mem
  have divides : tick ∣ grain task origin := unitOf_dvd (grain · origin) mem
  simp only [grain, Nat.dvd_gcd_iff] at divides
  have := Nat.mul_div_cancel' divides.1
  have := Nat.mul_div_cancel' divides.2.2
  exact ⟨unitOf_pos .., by simp only [reduced]; omega, (Nat.mul_div_cancel' divides.2.1).symm,
    by simp only [reduced]; omega, (Nat.mul_div_cancel' (unitOf_dvd (·.weight) mem)).symm⟩

private theorem Exact.wellFormed {new : Task} (exact : Exact task new origin tick weightUnit)
    (matters : matters isStep task) (flow : isBroadcast → task.due = task.release) :
    new.WellFormed isStep isBroadcast := by
  obtain ⟨positive, release, duration, due, weight⟩ := exact
  have cancel {a b} := @Nat.le_of_mul_le_mul_left a b tick (hc := positive)
  simp [Essence.matters, isHopeless] at matters
  exact ⟨Nat.pos_of_mul_pos_left (duration ▸ matters.1.2),
    Nat.pos_of_mul_pos_left (weight ▸ matters.2),
    cancel (by omega), fun step => cancel (by grind),
    fun shares => Nat.eq_of_mul_eq_mul_left positive (by have := flow shares; omega)⟩

private theorem Exact.cost_le {new : Task} (exact : Exact task new origin tick weightUnit)
    (matters : matters isStep task) {start : Nat} (released : task.release ≤ start) :
    certainCost isStep task + (weightUnit * if isStep then 1 else tick) *
      new.cost isStep ((start - origin) / tick + new.duration) ≤
        task.cost isStep (start + task.duration) := by
  obtain ⟨positive, release, duration, due, weight⟩ := exact
  have floor := Nat.mul_div_le (start - origin) tick
  generalize (start - origin) / tick = s at *
  have late : tick * (s + new.duration - new.due) ≤
      start + task.duration - max task.due task.release := by
    rw [Nat.mul_sub, Nat.mul_add]; omega
  cases isStep with
  | true =>
    have := Nat.le_mul_of_pos_left (s + new.duration - new.due) positive
    simp [Essence.matters, isHopeless] at matters
    simp only [certainCost, isHopeless, Task.cost, if_true, Nat.mul_one]
    grind
  | false =>
    have := Nat.mul_le_mul_left task.weight (n := task.release - task.due +
      tick * (s + new.duration - new.due)) (m := start + task.duration - task.due) (by omega)
    refine Nat.le_trans (Nat.le_of_eq ?_) (task.cost_ramp _ ▸ this)
    simp [certainCost, isHopeless, Task.cost_ramp, Nat.mul_add, weight]
    ac_rfl

theorem wellFormed {tasks : List Task} (pages : isBroadcast → isStep = false ∧ ∀ a ∈ tasks,
      a.due = a.release ∧ ∀ b ∈ tasks, a.page = b.page → a.duration = b.duration) :
    (of tasks isStep isBroadcast).problem.WellFormed := by
  refine Problem.wellFormed_ofItems (fun task mem => ?_) (by grind [reduced])
  exact (exact mem).wellFormed (List.mem_filter.1 mem).2 (by grind)

/-- A schedule of any jobs on whole ticks costs at least what a bound for their essence gives. -/
theorem le_cost {items : List α} {task : α → Task} {bound : Int}
    (lower : (of (items.map task) isStep isBroadcast).problem.LowerBound bound) (start : α → Nat)
    (released : ∀ a ∈ items, (task a).release ≤ start a)
    (apart : items.Pairwise fun a b => 0 < (task a).duration → 0 < (task b).duration →
      (task a).Apart isBroadcast (start a) (task b) (start b)) :
    let essence := of (items.map task) isStep isBroadcast
    essence.fixedCost + essence.costUnit * bound ≤
      sumOver items fun a => (task a).cost isStep (start a + (task a).duration) := by
  have exact {a} (mem : a ∈ items) (matters : matters isStep (task a)) :=
    exact (List.mem_filter.2 ⟨List.mem_map_of_mem (f := task) mem, matters⟩)
  simp only [of] at lower exact ⊢
  generalize minOver _ _ = origin at *
  generalize unitOf _ (grain · origin) = tick at *
  generalize unitOf _ (Task.weight ·) = weightUnit at *
  simp only [Problem.ofItems, List.filter_map, List.map_map] at lower
  have le := Problem.LowerBound.le_sum lower (fun a => (start a - origin) / tick)
    (fun a mem => Nat.div_le_div_right (Nat.sub_le_sub_right (released a (by grind)) _)) ?_
  · refine Int.le_trans
      (Int.add_le_add_left (Int.mul_le_mul_of_nonneg_left le (Int.natCast_nonneg _)) _) ?_
    rw [sumOver_filter, sumOver_map, ← sumOver_mul, ← sumOver_add]
    refine sumOver_le fun a mem => ?_
    by_cases counts : matters isStep (task a)
    · rw [if_pos (c := (matters isStep ∘ task) a = true) counts]
      exact_mod_cast (exact mem counts).cost_le counts (released a mem)
    · have := released a mem
      have := (task a).cost_mono isStep (Nat.le_add_right_of_le (k := (task a).duration) this)
      rw [if_neg (c := (matters isStep ∘ task) a = true) counts]
      grind [certainCost, isHopeless, Task.cost]
  · refine (apart.filter _).imp_of_mem fun {a b} ha hb apart => ?_
    rw [List.mem_filter] at ha hb
    have := (exact ha.1 ha.2).release ▸ released a ha.1
    have := (exact hb.1 hb.2).release ▸ released b hb.1
    exact (apart (by grind [matters]) (by grind [matters])).imp
      (fun _ => before_in_ticks tick (by omega))
      (.imp (fun _ => before_in_ticks tick (by omega)) (by grind [reduced]))

end Essence

end Minsum
