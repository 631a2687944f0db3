import Checker.Basic.Checked
import Checker.Basic.Loops
import Checker.Basic.Sums
import Checker.Prices.Linear

/-! # A price on machine time. Runs never overlap, so together they pay at most its total -/

namespace Minsum

/-- Each tick from the previous end, or 0, up to `ends[i]` costs `rates[i] / denominator`. -/
structure Tariff where
  denominator : Nat
  ends : Array Nat
  rates : Array Nat

/-- A tariff with its running totals, all multiplied by `scale`. The last period is free. -/
structure Bill where
  scale : Nat
  /-- When each period starts. -/
  starts : Array Nat
  rates : Array Nat
  /-- The price of all time before each period. -/
  totals : Array Nat
  deriving Inhabited

def Tariff.bill (tariff : Tariff) : Bill :=
  let starts := #[0] ++ tariff.ends
  let totals := tariff.ends.size.fold (init := #[0]) fun i _ totals =>
    totals.push (totals[i]! + tariff.rates.getD i 0 * (starts[i + 1]! - starts[i]!))
  { scale := tariff.denominator, starts, rates := tariff.rates, totals }

namespace Bill

variable (bill : Bill)

/-- The number of the last period. -/
@[inline] def last : Nat := bill.starts.size - 1
@[inline] def start (period : Nat) : Nat := bill.starts.getD period 0
@[inline] def rate (period : Nat) : Nat := bill.rates.getD period 0
@[inline] def before (period : Nat) : Nat := bill.totals.getD period 0
def total : Nat := bill.before bill.last

def period (time : Nat) : Nat := bisect (fun period => time < bill.start (period + 1)) 0 bill.last

@[inline] def untilIn (period time : Nat) : Nat :=
  bill.before period + bill.rate period * (time - bill.start period)

/-- The price of all ticks from 0 up to `time`. -/
def upTo (time : Nat) : Nat := bill.untilIn (bill.period time) time

/-- For how long from `time`, which lies in `period`, the rate stays the same, up to `most`. -/
@[inline] def steadyIn (period time most : Nat) : Nat :=
  if period < bill.last then min most (bill.start (period + 1) - time) else most

structure Valid : Prop where
  scale_pos : 0 < bill.scale
  from_zero : bill.start 0 = 0 ∧ bill.before 0 = 0
  free_at_last : bill.rate bill.last = 0
  periods : ∀ period < bill.last, bill.start period < bill.start (period + 1) ∧
    bill.before (period + 1) = bill.untilIn period (bill.start (period + 1))

def of (tariff : Tariff) : Checked Bill := do
  let bill := tariff.bill
  require (0 < bill.scale) s!"the prices have denominator {bill.scale}"
  require (tariff.ends.size = tariff.rates.size)
    s!"there are {tariff.rates.size} prices for {tariff.ends.size} periods"
  require (bill.start 0 = 0 ∧ bill.before 0 = 0 ∧ bill.rate bill.last = 0 ∧
    allBelow bill.last fun period => bill.start period < bill.start (period + 1) &&
      bill.before (period + 1) == bill.untilIn period (bill.start (period + 1)))
    "the ends of the price periods do not rise from 0"
  return bill

variable {bill}

theorem of_valid {tariff : Tariff} (ok : of tariff = .ok bill) : bill.Valid := by
  simp only [of, bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨positive, -, ⟨start, before, free, periods⟩, rfl⟩ := ok
  exact ⟨positive, ⟨start, before⟩, free, by simpa using periods⟩

theorem eq_of_ok {tariff : Tariff} (ok : of tariff = .ok bill) : bill = tariff.bill := by
  simp only [of, bind_ok, require_ok, exists_unit, pure_ok] at ok
  exact ok.2.2.2.symm

theorem Valid.period_spec (valid : bill.Valid) (time : Nat) :
    bill.period time ≤ bill.last ∧ bill.start (bill.period time) ≤ time ∧
      (bill.period time < bill.last → time < bill.start (bill.period time + 1)) := by
  have := bisect_spec (fun period => time < bill.start (period + 1)) (Nat.zero_le bill.last)
  have := valid.from_zero
  unfold period
  generalize bisect _ _ _ = found at *
  cases found <;> simp_all

theorem Valid.start_mono (valid : bill.Valid) {a b : Nat} (le : a ≤ b) (inside : b ≤ bill.last) :
    bill.start a ≤ bill.start b := by
  induction le with
  | refl => omega
  | @step b _ ih => exact Nat.le_trans (ih (by omega)) (Nat.le_of_lt (valid.periods b inside).1)

/-- Any period that holds the time, at either end too, gives its price. -/
theorem Valid.upTo_eq (valid : bill.Valid) {period time : Nat} (inside : period ≤ bill.last)
    (after : bill.start period ≤ time)
    (before : period < bill.last → time ≤ bill.start (period + 1)) :
    bill.upTo time = bill.untilIn period time := by
  have ⟨known, begun, running⟩ := valid.period_spec time
  unfold upTo
  generalize bill.period time = own at *
  have := @valid.start_mono _ (own + 1) period
  obtain rfl | rfl : own = period ∨ own = period + 1 := by
    have := @valid.start_mono _ (period + 2) own
    have := valid.periods (period + 1)
    grind
  · rfl
  · obtain rfl : time = bill.start (period + 1) := by omega
    rw [← (valid.periods period known).2]
    simp [untilIn]

theorem Valid.upTo_add (valid : bill.Valid) {time most k : Nat}
    (h : k ≤ bill.steadyIn (bill.period time) time most) :
    bill.upTo (time + k) = bill.upTo time + bill.rate (bill.period time) * k := by
  have ⟨known, begun, running⟩ := valid.period_spec time
  rw [valid.upTo_eq known (by omega) (by grind [steadyIn])]
  simp only [upTo, untilIn, Nat.sub_add_comm begun, Nat.mul_add, Nat.add_assoc]

theorem Valid.steady_pos (valid : bill.Valid) (time : Nat) {most : Nat} (h : 0 < most) :
    0 < bill.steadyIn (bill.period time) time most := by
  have := valid.period_spec time
  grind [steadyIn]

theorem Valid.linear (valid : bill.Valid) (time most : Nat) :
    LinearOn (bill.upTo ·) time (bill.steadyIn (bill.period time) time most) :=
  ⟨bill.rate (bill.period time), fun _ h => by simp [valid.upTo_add h]⟩

theorem Valid.upTo_mono (valid : bill.Valid) {a b : Nat} (le : a ≤ b) :
    bill.upTo a ≤ bill.upTo b := by
  induction le with
  | refl => omega
  | @step b _ ih =>
    have := valid.upTo_add (k := 1) (valid.steady_pos b Nat.one_pos)
    simp only [Nat.succ_eq_add_one] at *; omega

theorem Valid.upTo_zero (valid : bill.Valid) : bill.upTo 0 = 0 := by
  simp [valid.upTo_eq (period := 0) (time := 0), valid.from_zero, untilIn]

theorem Valid.upTo_late (valid : bill.Valid) {time : Nat} (late : bill.start bill.last ≤ time) :
    bill.upTo time = bill.total := by
  simp [valid.upTo_eq (Nat.le_refl _) late, untilIn, valid.free_at_last, total]

theorem Valid.upTo_le (valid : bill.Valid) (time : Nat) : bill.upTo time ≤ bill.total :=
  valid.upTo_late (Nat.le_max_left _ time) ▸ valid.upTo_mono (Nat.le_max_right ..)

/-- Runs that start from `free` on, and do not overlap, pay at most for all time from then. -/
theorem Valid.refund (valid : bill.Valid) {α : Type} {items : List α} {start duration : α → Nat}
    {free : Nat} (late : ∀ a ∈ items, free ≤ start a)
    (apart : items.Pairwise fun a b =>
      start a + duration a ≤ start b ∨ start b + duration b ≤ start a) :
    sumOver items (fun a => bill.upTo (start a + duration a) - bill.upTo (start a)) ≤
      bill.total - bill.upTo free := by
  -- The first run splits the time, and the other runs, in two.
  suffices ∀ count (items : List α) low high, items.length ≤ count → low ≤ high →
      (∀ a ∈ items, low ≤ start a ∧ start a + duration a ≤ high) →
      (items.Pairwise fun a b => start a + duration a ≤ start b ∨ start b + duration b ≤ start a) →
      sumOver items (fun a => bill.upTo (start a + duration a) - bill.upTo (start a)) ≤
        bill.upTo high - bill.upTo low by
    have := this _ items free (max free (maxOver items fun a => start a + duration a))
      (Nat.le_refl _)
      (by omega) (fun a mem => ⟨late a mem, by
        have := le_maxOver (fun a => start a + duration a) mem; omega⟩) apart
    have := valid.upTo_le (max free (maxOver items fun a => start a + duration a))
    omega
  clear late apart
  intro count
  induction count with
  | zero => intro items low high empty le; have := valid.upTo_mono le; simp_all
  | succ count ih =>
    rintro (_ | ⟨a, rest⟩) low high short le within apart
    · have := valid.upTo_mono le; simp_all
    obtain ⟨first, apart⟩ := List.pairwise_cons.1 apart
    obtain ⟨own, within⟩ := List.forall_mem_cons.1 within
    let isEarlier b : Bool := start b + duration b ≤ start a
    have := ih (rest.filter isEarlier) low (start a) (by grind) own.1 (by grind) (apart.filter _)
    have := ih (rest.filter (!isEarlier ·)) (start a + duration a) high (by grind) own.2 (by grind)
      (apart.filter _)
    rw [sumOver_cons, sumOver_split isEarlier]
    omega

end Bill

/-- Divide, and round up. -/
def divideUp (value : Int) (scale : Nat) : Int := -(-value / scale)

theorem divideUp_le {value bound : Int} {scale : Nat} (positive : 0 < scale)
    (h : value ≤ scale * bound) : divideUp value scale ≤ bound := by
  have := Int.le_ediv_of_mul_le (a := -bound) (b := -value) (c := scale) (by omega) (by grind)
  unfold divideUp; omega

end Minsum
