import Checker.Aligned.Cheapest
import Checker.Aligned.Exchange
import Checker.Witnesses.Prices

/-!
# The witness `aligned-prices`

It is the dual of the paper's LP. Each job buys its cheapest slot, and the machine refunds the
tariff. That counts a job's cost at most twice: for its own slot, and for the slot that blocks it.
With `exchanges`, some best schedule has no blocking, and so nothing is counted twice.
-/

namespace Minsum

structure AlignedPrices where
  classes : Array SizeClass
  tariff : Tariff
  exchanges : Bool

theorem Aligned.Runs.unblocked {a : Aligned} {start : Nat → Nat} (runs : a.Runs start)
    (wellFormed : a.p.WellFormed) (step : a.p.isStep) (exchanges : a.exchanges)
    (uncovered : ∀ long < a.p.size, ∀ short < a.p.size,
      long ≠ short → ¬ a.p.Covers start long short) :
    sumOver a.p.jobs (a.least ·) = 0 ∧
      sumOver a.p.jobs (fun job => a.blocking (a.rank job) (a.slotOf start job)) = 0 := by
  have free job stop (h : stop ≤ 2 * a.p.due job) : a.cost job stop = 0 := if_pos h
  refine ⟨sumOver_eq_zero fun job mem => ?_,
    sumOver_eq_zero fun long hl => sumOver_eq_zero fun short hs => ?_⟩
  · rw [Problem.mem_jobs] at mem
    have ⟨_, _, _, _⟩ := runs.fits job mem
    have := wellFormed.step_on_time step job mem
    rw [least, free _ _ (by omega)]; rfl
  · rw [Problem.mem_jobs] at hl hs
    refine ite_eq_right_iff.2 fun holds =>
      Int.natCast_eq_zero.2 (ite_eq_right_iff.2 fun smaller => ?_)
    have := uncovered long hl short hs (by rintro rfl; omega)
    have := runs.inside hl
    simp only [Problem.Covers, size] at *
    rw [if_pos exchanges, free _ _ (by omega), Nat.zero_sub]

namespace AlignedPrices

/-- A job joins the last class with `size + grid - 1` at most twice its duration. -/
def align (own : AlignedPrices) (p : Problem) : Aligned :=
  let needs := own.classes.map fun slots => slots.size + slots.grid - 1
  let ranks := p.tasks.map fun task => bisect (2 * task.duration < needs[·]!) 0 needs.size - 1
  { p, ranks, classes := own.classes, exchanges := own.exchanges }

def derive (own : AlignedPrices) (p : Problem) : Checked Int := do
  require (p.isBroadcast = false)
    "a witness of kind 'aligned-prices' says nothing about this objective"
  require (own.exchanges → p.isStep ∧ allBelow p.size (p.weight · = p.weight 0))
    "the exchange argument holds only for late jobs of equal weight"
  let bill ← Bill.of own.tariff
  require (own.classes.all (fun slots => 0 < slots.size ∧ 0 < slots.grid) &&
    (firstClash (fun a b => a.size + a.grid ≤ b.size + b.grid) own.classes.toList).isNone)
    "size classes must be positive and in ascending order"
  let a := own.align p
  requireAll p.jobs fun job =>
    require (a.Fits job) s!"no size class is small enough for a job of {p.duration job} ticks"
  return divideUp (bill.scale * sumOver p.jobs (a.least ·) + a.paid bill - bill.total)
    (bill.scale * (a.stretch * if own.exchanges then 1 else 2))

theorem sound (own : AlignedPrices) : Sound own.derive := by
  intro p bound wellFormed ok start valid
  simp only [derive, bind_ok, require_ok, requireAll_ok, exists_unit, pure_ok,
    Problem.mem_jobs] at ok
  obtain ⟨plain, equal, bill, made, -, fits, rfl⟩ := ok
  have billed := Bill.of_valid made
  have same : (own.align p).exchanges = own.exchanges := rfl
  obtain ⟨a, aligned, rfl⟩ : ∃ a, own.align p = a ∧ a.p = p := ⟨_, rfl, rfl⟩
  rw [aligned] at fits same ⊢
  have positive : 0 < bill.scale * (a.stretch * if own.exchanges then 1 else 2) :=
    Nat.mul_pos billed.scale_pos (by grind [Aligned.stretch])
  by_cases exchanges : own.exchanges
  · have ⟨step, equal⟩ := equal exchanges
    obtain ⟨new, valid, cheaper, uncovered⟩ :=
      Problem.exists_uncovered wellFormed plain step (by simpa using equal) valid
    have runs : a.Runs new := ⟨valid, plain, fits⟩
    have ⟨least, blocking⟩ := runs.unblocked wellFormed step (same ▸ exchanges) uncovered
    have := Int.le_trans (runs.paid_le billed) (runs.payments_le billed)
    refine Int.le_trans (divideUp_le positive ?_) cheaper
    simp only [least, blocking, exchanges, if_true] at this ⊢
    grind
  · have runs : a.Runs start := ⟨valid, plain, fits⟩
    have := Int.le_trans (runs.paid_le billed) (runs.payments_le billed)
    have := Int.mul_le_mul_of_nonneg_left runs.blocking_le (Int.natCast_nonneg bill.scale)
    refine divideUp_le positive ?_
    rw [if_neg exchanges]
    grind

end AlignedPrices

end Minsum
