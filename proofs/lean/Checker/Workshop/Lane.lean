import Checker.Workshop.Problem

/-! # Sorted by their starts, jobs that are each set up after the one directly before run in turn -/

namespace Minsum.Workshop

variable {w : Workshop} {start : Nat → Nat} {time : Nat → Rat}

abbrev TakesTime (w : Workshop) (job : Nat) : Prop := job < w.size ∧ 0 < w.duration job

/-- The specification's rules on setups. `time` gives the starts before they were rounded. -/
structure SetUp (w : Workshop) (start : Nat → Nat) (time : Nat → Rat) : Prop where
  differ : ∀ a b, w.TakesTime a → w.TakesTime b → a ≠ b → time a ≠ time b
  first : ∀ b, w.TakesTime b → (∀ a, w.TakesTime a → ¬ time a < time b) →
    w.worked w.now + w.setupTime w.firstFamily b ≤ w.worked (start b)
  next : ∀ a b, w.TakesTime a → w.TakesTime b → time a < time b →
    (∀ c, w.TakesTime c → ¬ (time a < time c ∧ time c < time b)) →
    w.worked (start a) + w.duration a + w.setupTime (w.family a) b ≤ w.worked (start b)

private theorem SetUp.inTurn (setUp : w.SetUp start time) {job : Nat} {rest : List Nat}
    (runs : w.TakesTime job) (sorted : rest.Pairwise (time · < time ·))
    (members : ∀ other, other ∈ rest ↔ w.TakesTime other ∧ time job < time other) :
    w.InTurn start (w.family job) (w.worked (start job) + w.duration job) rest := by
  induction rest generalizing job with
  | nil => trivial
  | cons next rest ih =>
    obtain ⟨isFirst, sorted⟩ := List.pairwise_cons.1 sorted
    obtain ⟨alsoRuns, later⟩ := (members next).1 List.mem_cons_self
    refine ⟨setUp.next _ _ runs alsoRuns later fun other => ?_, ih alsoRuns sorted fun other => ?_⟩
    all_goals
      have own := List.mem_cons.symm.trans (members other)
      have := isFirst other
      clear ih members isFirst sorted
      grind only

theorem SetUp.exists_lane (setUp : w.SetUp start time) :
    ∃ lane, (∀ job, job ∈ lane ↔ w.TakesTime job) ∧
      w.InTurn start w.firstFamily (w.worked w.now) lane := by
  have same := List.mergeSort_perm (w.jobs.filter (0 < w.duration ·)) (time · ≤ time ·)
  have sorted := List.pairwise_mergeSort (le := (time · ≤ time ·))
    (by grind) (by grind) (w.jobs.filter (0 < w.duration ·))
  generalize List.mergeSort _ _ = lane at same sorted
  have members job : job ∈ lane ↔ w.TakesTime job := by simp [same.mem_iff, TakesTime]
  replace sorted : lane.Pairwise (time · < time ·) :=
    (sorted.and (same.nodup_iff.2 (w.jobs_nodup.filter _))).imp_of_mem fun ha hb h =>
      Rat.lt_of_le_of_ne (of_decide_eq_true h.1)
        (setUp.differ _ _ ((members _).1 ha) ((members _).1 hb) h.2)
  refine ⟨lane, members, ?_⟩
  match lane with
  | [] => trivial
  | job :: rest =>
    obtain ⟨isFirst, sorted⟩ := List.pairwise_cons.1 sorted
    have runs := (members job).1 List.mem_cons_self
    refine ⟨setUp.first _ runs fun other => ?_, setUp.inTurn runs sorted fun other => ?_⟩
    all_goals
      have own := List.mem_cons.symm.trans (members other)
      have := isFirst other
      clear members isFirst sorted same
      grind only

end Minsum.Workshop
