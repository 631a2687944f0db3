import Checker.Neighbours.Kept
import Checker.Prices.Bill

/-!
# The witness `neighbours`

Every schedule has a settled order that is no dearer. Its runs up to the horizon are a walk, and a
later job costs no less than its credit. docs/neighbours.md defines the witness.
-/

namespace Minsum

structure Neighbours.Stretch where
  job : Nat
  first : Nat
  last : Int

structure Neighbours where
  denominator : Nat
  horizon : Nat
  multipliers : Array Int
  watched : List Neighbours.Stretch
  registers : List (List Neighbours.Stretch)

namespace Neighbours

/-- For each time up to the horizon, fold the jobs of the stretches that hold it. -/
@[specialize] def byTime {α : Type} (horizon : Nat) (blank : α) (add : Nat → α → α)
    (stretches : List Stretch) : Array α :=
  stretches.foldl (init := .replicate (horizon + 1) blank) fun table stretch =>
    let length := min (stretch.last + 1).toNat (horizon + 1) - stretch.first
    length.fold (fun tick _ table => table.modify (stretch.first + tick) (add stretch.job)) table

/--
No walk has more runs than the horizon has ticks. So one that goes on from a gain of 0 never beats
this `emptyGain`, and the bound is exactly the one that is defined.
-/
def sweep (witness : Neighbours) (p : Problem) (horizon : Nat) : Sweep :=
  let credits := (Array.range p.size).map fun job =>
    min (witness.multipliers.getD job 0).toNat (witness.denominator * p.cost job (horizon + 1))
  { scale := witness.denominator
    credits
    watched := byTime horizon [] List.insert witness.watched
    registers := witness.registers.map (byTime horizon none fun job _ => some job)
    emptyGain := horizon * maxOver credits.toList id }

def derive (witness : Neighbours) (p : Problem) : Checked Int := do
  require (p.isBroadcast = false ∧ p.isStep = false)
    "a witness of kind 'neighbours' says nothing about this objective"
  require (0 < witness.denominator) "the multipliers have denominator 0"
  require (witness.multipliers.size = p.size)
    s!"there are {witness.multipliers.size} multipliers for {p.size} jobs"
  require (witness.registers.length ≤ 6) "there are more than 6 registers"
  requireAll (witness.watched ++ witness.registers.flatten) fun stretch =>
    require (stretch.job < p.size) "a stretch is of an unknown job"
  -- Without jobs Python sweeps nothing, so no limit of its own keeps the horizon short.
  let horizon := if p.size = 0 then 0 else witness.horizon
  require (horizon ≤ 20000000) "checking this certificate would take over 20,000,000 ticks"
  let sweep := witness.sweep p horizon
  let walk : Int := sweep.emptyGain - (sweep.layer p horizon).best
  return divideUp (sumOver p.jobs (sweep.credit ·) + walk) sweep.scale

theorem sound (witness : Neighbours) : Sound witness.derive := by
  intro p bound wellFormed ok start valid
  simp only [derive, bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨⟨plain, -⟩, positive, -, -, -, -, rfl⟩ := ok
  generalize (if p.size = 0 then 0 else witness.horizon) = horizon
  obtain ⟨first, same, le⟩ := p.exists_order wellFormed plain valid (.refl _)
  obtain ⟨order, alike, cheaper, settled⟩ := p.exists_settled (same.nodup_iff.2 p.jobs_nodup)
  replace same := alike.trans same
  have known job (mem : job ∈ order) : job < p.size := p.mem_jobs.1 (same.subset mem)
  have gain := Sweep.Keeps.gain_le (sweep := witness.sweep p horizon) (done := []) wellFormed
    (.empty rfl (Nat.le_refl _)) (Nat.zero_le horizon) (by simpa) (same.nodup_iff.2 p.jobs_nodup)
    settled fun job mem => by simp [Sweep.credit, sweep, known job mem, Nat.min_le_right]
  have := Int.mul_le_mul_of_nonneg_left (show p.orderCost 0 order ≤ p.total start by
    unfold Problem.total; omega) (Int.natCast_nonneg (witness.sweep p horizon).scale)
  rw [sumOver_perm same, Int.natCast_mul] at gain
  exact divideUp_le positive (by omega)

end Neighbours

end Minsum
