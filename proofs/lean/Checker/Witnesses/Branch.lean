import Checker.Tolls.Jobs

/-!
# The witness `branch`

A job starts before some time, or it does not. The weaker of the two cases' bounds holds.
-/

namespace Minsum

inductive Branch
  | tolls (tolls : Tolls)
  | split (job time : Nat) (before after : Branch)

namespace Branch

def within (p : Problem) (windows : Nat → Starts) : Branch → Checked Int
  | .tolls own => own.forJobs p windows
  | .split job time before after => do
    let { first, last } := windows job
    require (job < p.size ∧ first < time ∧ last.all (time ≤ ·))
      s!"a branch at {time} leaves job number {job} no start on one side"
    let narrowed starts other := if other = job then starts else windows other
    return min (← before.within p (narrowed ⟨first, some (time - 1)⟩))
      (← after.within p (narrowed ⟨time, last⟩))

def derive (branch : Branch) (p : Problem) : Checked Int := do
  require (p.isBroadcast = false) "a witness of kind 'branch' says nothing about this objective"
  branch.within p fun job => ⟨p.release job, none⟩

theorem within_le {p : Problem} {windows : Nat → Starts} {branch : Branch} {bound : Int}
    {start : Nat → Nat} (ok : branch.within p windows = .ok bound) (plain : p.isBroadcast = false)
    (schedule : p.Valid start) (hold : ∀ job < p.size, (windows job).Hold (start job)) :
    bound ≤ p.total start := by
  induction branch generalizing windows bound with
  | tolls own => exact Tolls.forJobs_le ok plain schedule hold
  | split job time before after early late =>
    simp only [within, bind_ok, require_ok, exists_unit, pure_ok] at ok
    obtain ⟨-, _, first, _, second, rfl⟩ := ok
    by_cases start job < time
    · exact Int.le_trans (Int.min_le_left ..) (early first (by grind [Starts.Hold]))
    · exact Int.le_trans (Int.min_le_right ..) (late second (by grind [Starts.Hold]))

theorem sound (branch : Branch) : Sound branch.derive := by
  intro p bound _ ok start schedule
  simp only [derive, bind_ok, require_ok, exists_unit] at ok
  exact within_le ok.2 ok.1 schedule fun job known => ⟨schedule.released job known, nofun⟩

end Branch

end Minsum
