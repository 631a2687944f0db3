import Checker.Reduction
import Checker.Reordering
import Checker.Schedules.Feasibility
import Checker.Workshop.Bound
import Checker.Workshop.Reduction

/-! # The checker, and the theorem that it accepts only what is true -/

namespace Minsum

/-- A schedule and its cost. With a `ratio`, the cost is at most that many times the lower bound. -/
structure Result where
  listing : Listing
  cost : Rat
  ratio : Option Rat

/-- A lower bound for one machine of speed 1, and the schedules that are measured against it. -/
structure Section where
  lowerBound : Rat
  witness : Witness
  results : List Result

structure Certificate where
  objective : Objective
  sections : List Section
  /-- A witness that there is no schedule. -/
  refutation : Option Witness
  /-- The names of the jobs, in the order in which witnesses number them, or none. -/
  jobs : List String

/-- All that a certificate states. The witnesses play no part in it. -/
structure Certificate.IsTrue (certificate : Certificate) (I : Instance) : Prop where
  well_formed : I.WellFormed
  infeasible : certificate.refutation.isSome → IsInfeasible I certificate.objective
  bounds : ∀ part ∈ certificate.sections, IsLowerBound I certificate.objective part.lowerBound
  schedules : ∀ part ∈ certificate.sections, ∀ result ∈ part.results,
    ∃ s, result.listing.Holds I certificate.objective s ∧ Feasible I certificate.objective s ∧
      cost I certificate.objective s = result.cost ∧
      ∀ ratio ∈ result.ratio, result.cost ≤ ratio * part.lowerBound

def lowerBound (I : Instance) (objective : Objective) (witness : Witness) : Checked Rat :=
  if I.hasRules then Workshop.ruledBound I objective witness.boundUnderRules
  else plainBound I objective witness.bound

def checkSection (I : Instance) (objective : Objective) (part : Section) : Checked Unit := do
  let bound ← lowerBound I objective part.witness
  require (bound = part.lowerBound)
    s!"the stated lower bound is {part.lowerBound}; its witness gives {bound}"
  requireAll part.results fun result => do
    let cost ← checkSchedule I objective result.listing
    require (cost = result.cost) s!"the stated cost is {result.cost}; its schedule costs {cost}"
    require (∀ ratio ∈ result.ratio, 0 ≤ ratio ∧ cost ≤ ratio * bound)
      s!"the cost {cost} is not within the stated ratio of the lower bound {bound}"

def check (I : Instance) (certificate : Certificate) : Checked Unit := do
  let I ← I.inOrder certificate.jobs
  checkInstance I certificate.objective
  require (certificate.sections.isEmpty = certificate.refutation.isSome)
    "a certificate must state either bounds or that there is no schedule"
  requireAll certificate.refutation.toList fun witness => do
    require I.hasRules "jobs without rules always have a schedule"
    Workshop.refute I certificate.objective witness.boundUnderRules
  requireAll certificate.sections (checkSection I certificate.objective)

theorem lowerBound_sound {I : Instance} {objective : Objective} {witness : Witness} {bound : Rat}
    (admitted : Admitted I objective) (ok : lowerBound I objective witness = .ok bound) :
    IsLowerBound I objective bound := by
  unfold lowerBound at ok
  split at ok
  · exact Workshop.ruledBound_sound admitted ‹_› witness.soundUnderRules ok
  · exact plainBound_sound admitted (Instance.plain (by simp [*])) witness.sound ok

/-- If the checker accepts a certificate, then all that it states is true. -/
theorem check_sound (I : Instance) (certificate : Certificate)
    (accepted : check I certificate = .ok ()) : certificate.IsTrue I := by
  simp only [check, checkSection, bind_ok, require_ok, requireAll_ok, exists_unit] at accepted
  obtain ⟨J, ordered, admitted, -, refuted, sections⟩ := accepted
  obtain ⟨jobs, same, rfl⟩ := I.inOrder_perm ordered
  replace admitted := checkInstance_sound admitted
  refine ⟨admitted.toWellFormed.perm same, fun stated s feasible => ?_,
    fun part mem s feasible => ?_, fun part mem result listed => ?_⟩
  · obtain ⟨witness, stated⟩ := Option.isSome_iff_exists.1 stated
    obtain ⟨ruled, ok⟩ := refuted witness (by simp [stated])
    exact Workshop.refute_sound admitted ruled witness.soundUnderRules ok s (feasible.of_perm same)
  · obtain ⟨_, derived, rfl, -⟩ := sections part mem
    exact cost_perm same ▸ lowerBound_sound admitted derived s (feasible.of_perm same)
  · obtain ⟨_, -, rfl, results⟩ := sections part mem
    obtain ⟨_, checked, rfl, within⟩ := results result listed
    obtain ⟨s, holds, feasible, costs⟩ := checkSchedule_sound admitted checked
    exact ⟨s, by simpa only [Listing.Holds, same.mem_iff, same.length_eq] using holds,
      feasible.perm same, (cost_perm same).trans costs, fun ratio stated => (within ratio stated).2⟩

end Minsum
