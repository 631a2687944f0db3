import Checker.Parts
import Checker.Prices.Cheapest

/-!
# The witness `prices`

Each job buys its cheapest run, and the machine refunds the whole tariff.
-/

namespace Minsum

/-- What jobs pay for runs from `free` on comes to at most their cost and the rest of the tariff. -/
theorem Bill.Valid.payments_le {bill : Bill} (valid : bill.Valid) {p : Problem} {jobs : List Nat}
    {start pays : Nat → Nat} {free : Nat} (late : ∀ job ∈ jobs, free ≤ start job)
    (apart : jobs.Pairwise fun a b => (p.task a).Apart false (start a) (p.task b) (start b))
    (each : ∀ job ∈ jobs, pays job ≤ bill.payment p.isStep (p.task job) (start job)) :
    sumOver jobs (pays ·) ≤ bill.total - bill.upTo free +
      bill.scale * sumOver jobs fun job => p.cost job (start job + p.duration job) := by
  have refund := valid.refund (duration := p.duration) late (apart.imp (by simp [Task.Apart]))
  have paid := sumOver_le each
  simp only [Bill.payment, sumOver_add, sumOver_mul] at paid
  simp only [Problem.cost, Problem.duration] at refund ⊢
  omega

namespace Prices

def derive (tariff : Tariff) (p : Problem) : Checked Int := do
  require (p.isBroadcast = false) "a witness of kind 'prices' says nothing about this objective"
  let bill ← Bill.of tariff
  let paid := sumOver p.jobs fun job => bill.cheapest p.isStep (p.task job) 0
  return divideUp (paid - bill.total) bill.scale

theorem sound (tariff : Tariff) : Sound (derive tariff) := by
  intro p bound _ ok start valid
  simp only [derive, bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨plain, bill, made, rfl⟩ := ok
  have billed := Bill.of_valid made
  have := billed.payments_le (free := 0) (by simp)
    (plain ▸ valid.apart p.jobs_nodup fun _ => p.mem_jobs.1)
    fun job mem => billed.cheapest_pays 0 _ (Nat.zero_le _) (valid.released job (p.mem_jobs.1 mem))
  exact divideUp_le billed.scale_pos (by unfold Problem.total; omega)

end Prices

end Minsum
