import Checker.Prices.Bill
import Checker.Problem

/-!
# Straight pieces of prices and costs

A function of the start is covered by lines, each of which holds for the offsets from 0 to `last`.
-/

namespace Minsum

structure Line where
  value : Int
  slope : Int
  last : Nat

namespace Line

variable (line : Line)

@[inline] def after (offset : Nat) : Int := line.value + line.slope * offset

/-- The least value at the offsets from `low` to `high`. -/
@[inline] def least (low high : Nat) : Int := line.after (if line.slope < 0 then high else low)

theorem least_le {low offset high : Nat} (a : low ≤ offset) (b : offset ≤ high) :
    line.least low high ≤ line.after offset := by
  unfold least after
  split
  · exact Int.add_le_add_left (Int.mul_le_mul_of_nonpos_left (by omega) (by omega)) _
  · exact Int.add_le_add_left (Int.mul_le_mul_of_nonneg_left (by omega) (by omega)) _

@[inline] def add (a b : Line) : Line := ⟨a.value + b.value, a.slope + b.slope, min a.last b.last⟩

theorem after_add (a b : Line) (k : Nat) : (a.add b).after k = a.after k + b.after k := by
  simp only [add, after, Int.add_mul]; omega

/-- The line lies on or below `f`, from `start` on. -/
def Below (f : Nat → Int) (start : Nat) : Prop := ∀ k ≤ line.last, line.after k ≤ f (start + k)

end Line

/-- A line that does not fall, in the quicker natural numbers. -/
structure Ray where
  value : Nat
  slope : Nat
  last : Nat

namespace Ray

@[inline] def after (ray : Ray) (offset : Nat) : Nat := ray.value + ray.slope * offset

@[inline] def add (a b : Ray) : Ray := ⟨a.value + b.value, a.slope + b.slope, min a.last b.last⟩

@[inline] def sub (a b : Ray) : Line :=
  ⟨Int.subNatNat a.value b.value, Int.subNatNat a.slope b.slope, min a.last b.last⟩

theorem after_add (a b : Ray) (k : Nat) : (a.add b).after k = a.after k + b.after k := by
  simp only [add, after, Nat.add_mul]; omega

theorem after_sub (a b : Ray) (k : Nat) : (a.sub b).after k = a.after k - b.after k := by
  simp only [sub, after, Line.after, Int.subNatNat_eq_coe, Int.sub_mul, Int.natCast_add,
    Int.natCast_mul]
  omega

end Ray

/-- `upTo` from this time on, for at most `most` more ticks. -/
@[inline] def Bill.ray (bill : Bill) (time most : Nat) : Ray :=
  let period := bill.period time
  ⟨bill.untilIn period time, bill.rate period, bill.steadyIn period time most⟩

theorem Bill.ray_last (bill : Bill) (time most : Nat) : (bill.ray time most).last ≤ most := by
  simp only [ray, steadyIn]; split <;> omega

theorem Bill.Valid.ray_after {bill : Bill} (valid : bill.Valid) {time most k : Nat}
    (h : k ≤ (bill.ray time most).last) : (bill.ray time most).after k = bill.upTo (time + k) :=
  (valid.upTo_add h).symm

/-- The job's cost times `scale`, from this end on. -/
@[inline] def Task.ray (task : Task) (isStep : Bool) (scale stop most : Nat) : Ray :=
  if stop ≤ task.due then ⟨0, 0, min most (task.due - stop)⟩
  else ⟨scale * task.cost isStep stop, if isStep then 0 else scale * task.weight, most⟩

theorem Task.ray_after {task : Task} {isStep : Bool} {scale stop most k : Nat}
    (h : k ≤ (task.ray isStep scale stop most).last) :
    (task.ray isStep scale stop most).after k = scale * task.cost isStep (stop + k) := by
  unfold ray at h ⊢
  split <;> rename_i early
  · rw [if_pos early] at h
    simp [Ray.after, cost, show stop + k ≤ task.due by simp only at h; omega]
  · cases isStep
    · simp [Ray.after, cost_ramp, Nat.sub_add_comm (Nat.le_of_not_le early), Nat.mul_add,
        Nat.mul_assoc]
    · simp [Ray.after, cost, early, show ¬ stop + k ≤ task.due by omega]

end Minsum
