import Checker.Prices.Cheapest

/-!
# The least value is at a corner

A point is no *corner* of a function if its value is at least the mean of its two neighbours'. One
of them is then as low, so a search for the least value may pass it over.
-/

namespace Minsum

theorem le_of_corners {f : Nat → Int} {first : Nat} {bound floor : Int}
    (bounded : ∀ t, floor ≤ f t) (atFirst : bound ≤ f first)
    (later : ∀ t, first ≤ t → bound ≤ f (t + 1) ∨ f t + f (t + 2) ≤ 2 * f (t + 1))
    (t : Nat) (after : first ≤ t) : bound ≤ f t := by
  obtain rfl | lt := Nat.eq_or_lt_of_le after
  · exact atFirst
  obtain ⟨left, eq⟩ : ∃ left, t = left + 1 := ⟨t - 1, by omega⟩
  obtain done | mean := later left (by omega)
  · exact eq ▸ done
  have := congrArg f eq
  by_cases lower : f left ≤ f t
  · exact Int.le_trans (le_of_corners bounded atFirst later left (by omega)) lower
  · have := le_of_corners bounded atFirst later (left + 2) (by omega)
    omega
termination_by ((f t - floor).toNat, t)
decreasing_by all_goals have := bounded (left + 2); simp only [Prod.lex_def]; omega

/-- `f` changes its slope only at these times. -/
def BendsAt (f : Nat → Nat) (times : List Nat) : Prop :=
  ∀ low middle high, low ≤ middle → low + high = 2 * middle →
    (∀ time ∈ times, time ≤ low ∨ high ≤ time) → f low + f high = 2 * f middle

private theorem LinearOn.mean {f : Nat → Nat} {low middle high : Nat} (le : low ≤ middle)
    (even : low + high = 2 * middle) (linear : LinearOn (f ·) low (high - low)) :
    f low + f high = 2 * f middle := by
  obtain ⟨slope, linear⟩ := linear
  obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le le
  obtain rfl : high = low + 2 * k := by omega
  have := linear k (by omega)
  have := linear (2 * k) (by omega)
  grind

theorem Task.bends (task : Task) (isStep : Bool) :
    BendsAt (task.cost isStep) [task.due, task.due + 1] := fun low _ high le even clear =>
  LinearOn.mean le even
    ((task.linear isStep low (high - low)).shorter (by simp at clear; grind [steady]))

/-- When the rate changes. -/
def Bill.ends (bill : Bill) : List Nat :=
  (List.range bill.last).map fun period => bill.start (period + 1)

theorem Bill.Valid.bends {bill : Bill} (valid : bill.Valid) : BendsAt bill.upTo bill.ends := by
  refine fun low _ high le even clear =>
    LinearOn.mean le even ((valid.linear low (high - low)).shorter ?_)
  have := valid.period_spec low
  simp only [ends, List.forall_mem_map, List.mem_range] at clear
  have := clear (bill.period low)
  grind [steadyIn]

/-- What a run of this size pays for its time. -/
@[inline] def Bill.price (bill : Bill) (size start : Nat) : Nat :=
  bill.upTo (start + size) - bill.upTo start

theorem Bill.Valid.price_eq {bill : Bill} (valid : bill.Valid) (size start : Nat) :
    (bill.price size start : Int) = bill.upTo (start + size) - bill.upTo start :=
  Int.natCast_sub (valid.upTo_mono (Nat.le_add_right ..))

end Minsum
