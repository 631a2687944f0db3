import Checker.Basic.Loops

/-! # Clock time and working time, in whole ticks -/

namespace Minsum

/-- `worked t` is the working time from 0 to the clock time `t`. No break ends after `last`. -/
structure Calendar where
  worked : Nat → Nat
  last : Nat
  worked_zero : worked 0 = 0
  worked_succ : ∀ t, worked t ≤ worked (t + 1) ∧ worked (t + 1) ≤ worked t + 1
  le_worked : ∀ t, t ≤ worked t + last

namespace Calendar

variable (c : Calendar) {a b : Nat}

theorem worked_add (t more : Nat) :
    c.worked t ≤ c.worked (t + more) ∧ c.worked (t + more) ≤ c.worked t + more := by
  induction more with
  | zero => simp
  | succ more ih => have := c.worked_succ (t + more); rw [← Nat.add_assoc]; omega

theorem worked_mono (h : a ≤ b) : c.worked a ≤ c.worked b := by
  simpa [Nat.add_sub_cancel' h] using (c.worked_add a (b - a)).1

/-- Working time passes no faster than the clock. -/
theorem worked_sub_le (a b : Nat) : c.worked b - c.worked a ≤ b - a := by
  have := c.worked_mono (show b ≤ a + (b - a) by omega)
  have := c.worked_add a (b - a)
  omega

/-- The earliest clock time by which this much is worked. -/
def endOf (work : Nat) : Nat := bisect (work ≤ c.worked ·) work (work + c.last)

theorem endOf_le {work time : Nat} : c.endOf work ≤ time ↔ work ≤ c.worked time := by
  have found := bisect_spec (work ≤ c.worked ·) (Nat.le_add_right work c.last)
  simp only [← endOf.eq_1, decide_eq_true_eq, decide_eq_false_iff_not] at found
  have := c.le_worked time
  have := c.worked_zero ▸ c.worked_sub_le 0 time
  have := @c.worked_mono (c.endOf work) time
  have := @c.worked_mono time (c.endOf work - 1)
  omega

theorem endOf_mono (h : a ≤ b) : c.endOf a ≤ c.endOf b :=
  c.endOf_le.2 (Nat.le_trans h (c.endOf_le.1 (Nat.le_refl _)))

@[simp] theorem worked_endOf (work : Nat) : c.worked (c.endOf work) = work := by
  have := @c.endOf_le work (c.endOf work)
  have := @c.endOf_le work (c.endOf work - 1)
  have := c.worked_sub_le (c.endOf work - 1) (c.endOf work)
  have := c.worked_zero ▸ c.worked_sub_le 0 (c.endOf work)
  omega

/-- A run that starts at `work` or later and spans no break cannot start before this. -/
def delayed (duration work : Nat) : Nat :=
  min c.last (c.worked (c.endOf (work + duration) - duration))

/-- The first working time, from `work` on, at which this duration spans no break. -/
def room (c : Calendar) (duration work : Nat) : Nat :=
  let later := c.delayed duration work
  if work < later then c.room duration later else work
termination_by c.last - work
decreasing_by simp only [later, delayed] at *; omega

theorem room_spec (duration work : Nat) :
    work ≤ c.room duration work ∧
      c.delayed duration (c.room duration work) ≤ c.room duration work := by
  fun_induction room <;> omega

private theorem room_le_of_delayed {duration : Nat} (h : a ≤ b) (fits : c.delayed duration b ≤ b) :
    c.room duration a ≤ b := by
  fun_induction room with
  | case1 a later _ ih =>
    have :=
      c.worked_mono (Nat.sub_le_sub_right (c.endOf_mono (Nat.add_le_add_right h duration)) duration)
    exact ih (by simp only [later, delayed] at *; omega)
  | case2 => exact h

theorem room_mono (duration : Nat) (h : a ≤ b) : c.room duration a ≤ c.room duration b :=
  c.room_le_of_delayed (Nat.le_trans h (c.room_spec ..).1) (c.room_spec ..).2

theorem room_le {duration work start : Nat} (h : work ≤ c.worked start)
    (unbroken : c.worked (start + duration) = c.worked start + duration) :
    c.room duration work ≤ c.worked start := by
  have := c.endOf_le.2 (Nat.le_of_eq unbroken.symm)
  exact c.room_le_of_delayed h (Nat.le_trans (Nat.min_le_right ..) (c.worked_mono (by omega)))

end Calendar

end Minsum
