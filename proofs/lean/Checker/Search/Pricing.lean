import Checker.Basic.Table
import Checker.Search.Labels
import Checker.Witnesses.Prices

/-! # A label's waiting jobs cost at least their price bound, from the time when it is free -/

namespace Minsum

structure Pricing where
  bill : Bill
  /-- For each period, every job's least payment from its start on. -/
  payments : Table (Array Nat)
  /-- The bill's `period` and `upTo`, for no more ticks than there are payments. -/
  period : Table Nat
  upTo : Table Nat

namespace Pricing

def of (bill : Bill) (p : Problem) : Pricing :=
  let byJob :=
    p.tasks.map fun task => (bill.cheapestFromEach p.isStep task bill.starts.toList).toArray
  let ticks := min (bill.start bill.last) (p.size * bill.last)
  let period := Table.of 0 ticks bill.period
  { bill, period
    payments := .of 0 bill.starts.size fun period => byJob.map (·.getD period 0)
    upTo := .of 0 ticks fun time => bill.untilIn (period.get time) time }

@[inline] def pays (pricing : Pricing) (period job : Nat) : Nat :=
  (pricing.payments.get period).getD job 0

/-- Whether an order may end below the ceiling, given what its waiting jobs pay at least. -/
@[inline] def allows (pricing : Pricing) (ceiling free cost paid : Nat) : Bool :=
  let bill := pricing.bill
  bill.scale * (cost + 1) + paid + pricing.upTo.get free ≤ bill.scale * ceiling + bill.total

/-- Each job may be priced from any period that has begun. -/
theorem allows_of_completes {p : Problem} {bill : Bill} {label : Label} {target : Int}
    {start period : Nat → Nat} {ceiling : Nat} (valid : bill.Valid) (plain : p.isBroadcast = false)
    (completes : label.Completes p target start) (cheap : target < ceiling)
    (begun : ∀ job, bill.start (period job) ≤ label.free) :
    (of bill p).allows ceiling label.free label.cost
      (natSum label.waiting fun job => (of bill p).pays (period job) job) := by
  have paid := valid.payments_le (pays := fun job => (of bill p).pays (period job) job)
    (fun job mem => (completes.ready job mem).2.1) (plain ▸ completes.apart) fun job mem => by
      obtain ⟨known, late, released⟩ := completes.ready job mem
      have := valid.cheapestFromEach_pays (isStep := p.isStep) (task := p.task job)
        bill.starts.toList (period job) (start job)
        (by simpa [Bill.start] using Nat.le_trans (begun job) late) released
      simpa [pays, of, Problem.task, show job < p.tasks.size from known] using this
  have le := Int.mul_le_mul_of_nonneg_left
    (Int.add_one_le_of_lt (Int.lt_of_le_of_lt completes.cheap cheap))
      (Int.natCast_nonneg bill.scale)
  rw [← natSum_eq] at paid
  refine decide_eq_true (Int.ofNat_le.1 ?_)
  simp only [Int.natCast_add, Int.natCast_mul, Int.mul_add, of, Table.get_of, Bill.upTo]
    at paid le ⊢
  omega

end Pricing

end Minsum
