import Paper.Proofs.Fit
import Paper.Proofs.Volume

/-! # Lemma 9: after FIT, a job pays at most what program (1) charges it -/

namespace Minsum.Paper.Rounded
open List
variable {R : Rounded} {pseudo grains : List Slot} {a : Slot} {whole job : Nat}

theorem fit_released (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) (member : a ∈ pseudo) :
    R.scale * R.release a.job ≤ R.fitStart pseudo a := by
  obtain ⟨maximal, under⟩ := maximalOver_maximal hβ h member
  have fits := fitsUnder hβ h maximal member under
  rcases Nat.le_total (R.release a.job) (R.maximalOver pseudo a).start with early | late
  · exact Nat.le_trans (Nat.mul_le_mul_left _ early) fits.inside.1
  · exact Nat.le_trans (Nat.mul_le_mul_left _ (h.allowed a member).2.2) (fits.late late)

/-- A job ends by the end of its own slot, or of a larger one that covers its release. -/
theorem fitStop_le (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) (member : a ∈ pseudo) :
    R.fitStop pseudo a ≤ R.scale * R.stop a ∨ ∃ m ∈ pseudo, R.level a.job < R.level m.job ∧
      R.Covers m (R.release a.job) ∧ R.fitStop pseudo a ≤ R.scale * R.stop m := by
  obtain ⟨maximal, under⟩ := maximalOver_maximal hβ h member
  generalize R.maximalOver pseudo a = m at *
  have fits := fitsUnder hβ h maximal member under
  by_cases early : R.release a.job < m.start
  · exact .inl (fits.early early)
  by_cases larger : R.level a.job < R.level m.job
  · have := start_lt_stop hβ a
    have := (h.allowed a member).2.2
    exact .inr ⟨m, maximal.1, larger, by grind, fits.inside.2⟩
  · have := (size_le_iff hβ).2 (Nat.le_of_not_lt larger)
    exact .inl (Nat.le_trans fits.inside.2 (Nat.mul_le_mul_left _ (by grind [stop])))

theorem scaled_cost_le {scaled time : Nat} (h : scaled ≤ R.scale * time) :
    R.weight job * (scaled - R.scale * R.due job) ≤ R.scale * R.cost job time := by
  rw [cost, Nat.mul_left_comm, Nat.mul_sub R.scale]
  exact Nat.mul_le_mul_left _ (by omega)

theorem PseudoSchedule.slot_of (h : R.PseudoSchedule pseudo) (isJob : job < R.count) :
    ∃ a ∈ pseudo, a.job = job := by
  have : 0 < pseudo.countP (·.job = job) := h.each_once job isJob ▸ Nat.one_pos
  simpa using this

theorem fitCost_le_charge (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) (isJob : job < R.count) :
    R.fitCost pseudo job ≤ R.scale * R.charge 1 pseudo job := by
  obtain ⟨a, member, rfl⟩ := h.slot_of isJob
  simp only [fitCost, charge, ownCost, total_own (h.each_once _ isJob) member]
  rcases fitStop_le hβ h member with own | ⟨m, hm, larger, covers, blocked⟩
  · exact Nat.le_trans (scaled_cost_le own) (Nat.mul_le_mul_left _ (by omega))
  · refine Nat.le_trans (scaled_cost_le blocked) (Nat.mul_le_mul_left _ ?_)
    have charged := le_total (f := fun b => R.blockingCost a.job b) hm
    rw [blockingCost, if_pos ⟨larger, covers⟩] at charged
    have := R.cost_mono a.job (Nat.le_add_right (R.stop m) (R.size a.job))
    omega

theorem total_charge_alphaRound (positive : 0 < whole) :
    ∑ alpha ∈ range whole, R.charge 1 (R.alphaRound whole alpha grains) job =
      R.charge whole grains job := by
  simp [charge, ownCost, total_add, total_alphaRound positive]

theorem total_fitCost_le {rank : Nat → Int} (hβ : 2 ≤ R.beta) (h : R.Solution whole grains)
    (laminar : ∀ level, R.Laminar rank (R.ofLevel level grains)) (isJob : job < R.count) :
    ∑ alpha ∈ range whole, R.fitCost (R.alphaRound whole alpha grains) job ≤
      R.scale * R.charge whole grains job := by
  rw [← total_charge_alphaRound h.whole_positive, ← total_mul]
  exact total_le fun alpha small =>
    fitCost_le_charge hβ (alphaRound_pseudoSchedule hβ h laminar (mem_range.1 small)) isJob

end Minsum.Paper.Rounded
