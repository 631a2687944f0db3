import Paper.Proofs.Alignment
import Paper.Proofs.Canonical
import Paper.Proofs.Speed

/-! # The stages together -/

namespace Minsum.Paper
open List Rounded
variable {I : Instance} {objective : Objective} {beta whole alpha : Nat} {grains : List Slot}

theorem Rounded.rounding_pseudoSchedule {R : Rounded} (hβ : 2 ≤ R.beta) (rank : Nat → Int)
    (h : R.Solution whole grains) (small : alpha < whole) :
    R.PseudoSchedule (R.alphaRound whole alpha (R.canonicalForm rank grains)) :=
  alphaRound_pseudoSchedule hβ (canonicalForm_solution h) canonicalForm_laminar small

theorem Rounded.canonicalForm_value {R : Rounded} {rank : Nat → Int} (suits : R.Suits rank)
    (h : R.Solution whole grains) :
    R.value whole (R.canonicalForm rank grains) ≤ R.value whole grains := by
  have positive := Rat.natCast_pos.2 h.whole_positive
  exact Rat.mul_le_mul_of_nonneg_right
    (Rat.natCast_le_natCast.2 (canonicalForm_totalCharge suits h))
    (Rat.le_of_lt (Rat.inv_pos.2 (by grind)))

theorem IsCovered.suits (covered : IsCovered I objective) :
    (roundSizes I objective beta).Suits ((roundSizes I objective beta).rankFor objective) := by
  rcases covered with ⟨rfl | rfl | ⟨rfl, _⟩, equal⟩
  · exact .inl ⟨rfl, fun _ _ => Nat.le_refl _⟩
  · exact .inl ⟨rfl, fun _ _ => Nat.zero_le _⟩
  · exact .inr ⟨rfl, fun _ ha _ hb => congrArg natural (equal rfl _ (job_mem ha) _ (job_mem hb))⟩

theorem Rounded.speed_twelve {R : Rounded} (two : R.beta = 2) : R.speed = 12 := by
  rw [speed, two]; decide +kernel

theorem augment_feasible (plain : Plain I) (hβ : 2 ≤ beta)
    (h : (roundSizes I objective beta).Solution whole grains) (small : alpha < whole) :
    Feasible I objective (augment I objective beta whole alpha grains) :=
  finalSchedule_feasible plain hβ (rounding_pseudoSchedule hβ _ h small)

theorem augment_average (plain : Plain I) (covered : IsCovered I objective) (hβ : 2 ≤ beta)
    (h : (roundSizes I objective beta).Solution whole grains) :
    ((range whole).map fun alpha =>
      cost I objective (augment I objective beta whole alpha grains)).sum ≤
        whole * (2 * (roundSizes I objective beta).value whole grains) := by
  have real := sum_le_total (l := range whole) fun alpha small =>
    finalSchedule_cost plain hβ covered.1 <| rounding_pseudoSchedule hβ
      ((roundSizes I objective beta).rankFor objective) h (mem_range.1 small)
  have suits := covered.suits (beta := beta)
  simp only [augment]
  replace hβ : 2 ≤ (roundSizes I objective beta).beta := hβ
  generalize roundSizes I objective beta = R at *
  have charged := total_le (l := range R.count) fun job isJob => total_fitCost_le hβ
    (canonicalForm_solution (rank := R.rankFor objective) h) canonicalForm_laminar
      (mem_range.1 isJob)
  rw [total_comm, total_mul] at charged
  have charged := Rat.le_trans real <| Rat.natCast_le_natCast.2 <|
    Nat.le_trans charged (Nat.mul_le_mul_left _ (canonicalForm_totalCharge suits h))
  have positive := Rat.natCast_pos.2 h.whole_positive
  have value : R.value whole grains * (4 * whole) = R.totalCharge whole grains :=
    Rat.div_mul_cancel (by grind)
  rw [Rat.natCast_mul, ← value] at charged
  exact Rat.le_of_mul_le_mul_left (by grind) (speed_facts hβ).1

/-- Some term is at most the average. -/
theorem exists_le_average {f : Nat → Rat} {bound : Rat} (positive : 0 < whole)
    (h : ((range whole).map f).sum ≤ whole * bound) : ∃ alpha < whole, f alpha ≤ bound := by
  induction whole with
  | zero => omega
  | succ n ih =>
    by_cases last : f n ≤ bound
    · exact ⟨n, by omega, last⟩
    simp only [range_succ, map_append, sum_append, map_cons, map_nil, sum_cons, sum_nil,
      Rat.natCast_add, Rat.natCast_ofNat] at h
    rcases Nat.eq_zero_or_pos n with rfl | positive
    · simp at h; grind
    · obtain ⟨alpha, small, cheap⟩ := ih positive (by grind)
      exact ⟨alpha, by omega, cheap⟩

theorem IsRamp.not_broadcast (ramp : IsRamp I objective) : objective ≠ .broadcast := by grind

theorem Rounded.Optimal.isLowerBound (plain : Plain I) (ramp : IsRamp I objective) (hβ : 2 ≤ beta)
    (optimal : (roundSizes I objective beta).Optimal whole grains) :
    IsLowerBound I objective ((roundSizes I objective beta).value whole grains) := fun _ feasible =>
  have aligned := align_alignedSchedule plain hβ ramp.not_broadcast feasible
  Rat.le_trans (optimal.2 _ _ aligned.solution)
    (Rat.le_trans (aligned.value_le hβ) (align_cost_le plain hβ ramp feasible))

end Minsum.Paper
