import Checker.Instances

/-! # The order of the jobs numbers them for the witnesses, and means nothing else -/

namespace Minsum

/-- The instance with its jobs in the order of these names. No names leave it as it is. -/
def Instance.inOrder (I : Instance) (names : List String) : Checked Instance := do
  if names = [] ∨ names = I.jobs.map (·.name) then return I
  let jobs := I.jobs.toArray
  let places := Std.HashMap.ofList (I.jobs.zipIdx.map fun (job, place) => (job.name, place))
  let ordered := names.filterMap fun name => places[name]?.bind (jobs[·]?)
  require (I.jobs.length = ordered.length ∧ names.length = ordered.length ∧
    isDistinct (ordered.map (·.name))) "the certificate is for other jobs: its names are not theirs"
  return { I with jobs := ordered }

variable {I J : Instance} {objective : Objective} {jobs : List Job} {s : Schedule}

theorem Instance.inOrder_perm {names : List String} (ok : I.inOrder names = .ok J) :
    ∃ jobs, jobs.Perm J.jobs ∧ I = { J with jobs } := by
  unfold inOrder at ok
  split at ok
  · exact pure_ok.1 ok ▸ ⟨I.jobs, .refl _, rfl⟩
  · simp only [bind_ok, require_ok, exists_unit, pure_ok] at ok
    obtain ⟨⟨length, -, distinct⟩, rfl⟩ := ok
    refine ⟨I.jobs, (perm_of_subset ?_ (fun job mem => ?_) length).symm, rfl⟩
    · exact (List.pairwise_map.1 (nodup_of_isDistinct distinct)).imp (by grind)
    · simp only [List.mem_filterMap, Option.bind_eq_some_iff, List.getElem?_toArray] at mem
      obtain ⟨_, _, _, _, found⟩ := mem
      exact List.mem_of_getElem? found

theorem cost_perm (same : jobs.Perm I.jobs) :
    cost { I with jobs } objective s = cost I objective s := by
  simp only [cost]
  generalize I.jobs = others at same
  induction same <;> grind

theorem Feasible.perm (same : jobs.Perm I.jobs) (h : Feasible I objective s) :
    Feasible { I with jobs } objective s := by
  obtain ⟨_, _, _, _, _, _, _, _, _, _, _, _, _⟩ := h
  refine ⟨?_, ?_, ?_, ?_, ?_, ?_, ?_, ?_, ?_, ?_, ?_, ?_, ?_⟩ <;>
    first | assumption | (simp only [same.mem_iff]; assumption)

theorem FeasibleOnOne.of_perm (same : jobs.Perm I.jobs)
    (h : FeasibleOnOne { I with jobs } objective s) :
    FeasibleOnOne I objective s :=
  ⟨Feasible.perm (I := { I with jobs }) same.symm h.toFeasible, h.one_machine, h.unit_speed⟩

theorem Instance.WellFormed.perm (same : jobs.Perm I.jobs) (h : I.WellFormed) :
    Instance.WellFormed { I with jobs } :=
  ⟨same.symm.pairwise h.names_differ Ne.symm, by simpa only [same.mem_iff] using h.not_negative,
    by simpa only [same.mem_iff] using h.one_size, h.breaks_forward⟩

end Minsum
