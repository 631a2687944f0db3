import Checker.Basic.Scaling
import Checker.Problem
import Spec

/-! # A job in whole numbers: each objective is a ramp or a step after some time -/

namespace Minsum

/-- The time up to which a job pays nothing. It is `none` for a job that never pays. -/
def Objective.freeUntil : Objective → Job → Option Rat
  | .flow, job | .broadcast, job => job.release
  | .completion, _ => some 0
  | .tardiness, job | .throughput, job => job.due

def Objective.isStep (objective : Objective) : Bool := objective = .throughput

/-- The factors on times and on weights. -/
structure Scales where
  time : Nat
  weight : Nat

namespace Scales

variable (scales : Scales) (objective : Objective) (job : Job)

/-- The factor on costs. -/
def cost : Nat := scales.weight * if objective.isStep then 1 else scales.time

def task (page : Nat) : Task where
  release := scaled scales.time job.release
  duration := scaled scales.time job.duration
  weight := if (objective.freeUntil job).isSome then scaled scales.weight job.weight else 0
  due := scaled scales.time ((objective.freeUntil job).getD 0)
  page

/-- The scales make this job's numbers whole. -/
structure Suit : Prop where
  time_pos : 0 < scales.time
  release : (scaled scales.time job.release : Rat) = job.release * scales.time
  duration : (scaled scales.time job.duration : Rat) = job.duration * scales.time
  due : (scaled scales.time (job.due.getD 0) : Rat) = job.due.getD 0 * scales.time
  weight : (scaled scales.weight job.weight : Rat) = job.weight * scales.weight

variable {scales objective job}

private theorem ramp_le {weight due ticks : Nat} {late : Rat} (nonneg : 0 ≤ late)
    (h : (ticks : Rat) - due ≤ late) : ((weight * (ticks - due) : Nat) : Rat) ≤ weight * late := by
  rw [Rat.natCast_mul]
  refine Rat.mul_le_mul_of_nonneg_left ?_ Rat.natCast_nonneg
  by_cases isLate : due ≤ ticks
  · obtain ⟨extra, rfl⟩ := Nat.exists_eq_add_of_le isLate
    rw [Nat.add_sub_cancel_left]; grind
  · rwa [Nat.sub_eq_zero_of_le (by omega)]

/-- A job that ends at `stop` pays at least as much as its task does at any earlier tick. -/
theorem Suit.cost_le (suit : scales.Suit job) {stop : Rat} {ticks : Nat} (page : Nat)
    (nonneg : 0 ≤ job.release) (released : job.release ≤ stop) (h : ticks ≤ stop * scales.time) :
    ((scales.task objective job page).cost objective.isStep ticks : Rat) ≤
      objective.jobCost job stop * scales.cost objective := by
  obtain ⟨positive, release, -, due, weight⟩ := suit
  have times {a b : Rat} (h : a ≤ b) : a * scales.time ≤ b * scales.time :=
    Rat.mul_le_mul_of_nonneg_right h Rat.natCast_nonneg
  have ramp (free late : Rat) (nonneg : 0 ≤ late) (le : stop - free ≤ late)
      (exact : (scaled scales.time free : Rat) = free * scales.time) :
      ((scaled scales.weight job.weight * (ticks - scaled scales.time free) : Nat) : Rat) ≤
        job.weight * late * (scales.weight * scales.time : Nat) := by
    have := @ramp_le (scaled scales.weight job.weight) (scaled scales.time free) ticks
      (late * scales.time) (by simpa using times nonneg) (by have := times le; grind)
    rw [weight] at this
    rw [Rat.natCast_mul scales.weight]
    grind
  cases objective with
  | flow | broadcast =>
    simpa [task, cost, Objective.isStep, Objective.freeUntil, Objective.jobCost, Task.cost_ramp]
      using ramp job.release (stop - job.release) (by grind) Rat.le_refl release
  | completion =>
    simpa [task, cost, Objective.isStep, Objective.freeUntil, Objective.jobCost, Task.cost_ramp]
      using ramp 0 stop (by grind) (by grind) (by simp [scaled])
  | tardiness =>
    cases stated : job.due with
    | none => simp [task, Objective.freeUntil, Objective.jobCost, Task.cost, stated]
    | some time =>
      simpa [task, cost, Objective.isStep, Objective.freeUntil, Objective.jobCost, Task.cost_ramp,
        stated] using ramp time (max 0 (stop - time)) (by grind) (by grind)
          (by simpa [stated] using due)
  | throughput =>
    cases stated : job.due with
    | none => simp [task, Objective.freeUntil, Objective.jobCost, Task.cost, stated]
    | some time =>
      have onTime (le : stop ≤ time) : ticks ≤ scaled scales.time time :=
        Rat.natCast_le_natCast.1 (by have := times le; grind)
      have := @Rat.natCast_nonneg (scaled scales.weight job.weight)
      simp [task, cost, Objective.isStep, Objective.freeUntil, Objective.jobCost, Task.cost, stated]
      clear ramp times h release due
      split <;> split <;> first | (simp; done) | grind only

end Scales

end Minsum
