import Examples
import Paper.Theorems

/-!
# Each theorem's premises can be met

Three jobs, and a fractional solution whose rounding has an early and a late job. The `#guard`
lines show what the stages make of it.
-/

namespace Minsum.Paper.Examples
open Rounded Minsum.Examples

def jobs : Instance := { jobs := [
  { name := "long", duration := 5, due := some 6 },
  { name := "light", duration := 1, due := some 1 },
  { name := "heavy", duration := 1, release := 3, weight := 3, due := some 4 }] }

def R : Rounded := roundSizes jobs .flow 2

theorem plain : Plain jobs := by constructor <;> first | decide +kernel | exact ⟨rfl, rfl, rfl⟩

def schedule : Schedule := running [("light", 0, 1), ("long", 3 / 2, 13 / 2), ("heavy", 7, 8)]

theorem feasible : FeasibleOnOne jobs .flow schedule := by evaluate

example := aligned_dominance plain (beta := 2) (by decide) (by decide) feasible
example := lp_lower_bound plain (beta := 3) (by decide) (.inl rfl) feasible
#guard R.align jobs schedule = [⟨0, 4⟩, ⟨1, 0⟩, ⟨2, 14⟩]

/-- Each job is split into two halves. -/
def halves : List Slot := [⟨0, 4⟩, ⟨0, 8⟩, ⟨1, 5⟩, ⟨1, 6⟩, ⟨2, 7⟩, ⟨2, 12⟩]

/-- Capacity need be checked only until the last slot ends. -/
theorem capacity_until {R : Rounded} {grains : List Slot} {whole : Nat} (horizon : Nat)
    (h : (∀ grain ∈ grains, R.stop grain ≤ horizon) ∧
      ∀ time < horizon, grains.countP (R.Covers · time) ≤ whole) (time : Nat) :
    grains.countP (R.Covers · time) ≤ whole := by
  by_cases soon : time < horizon
  · exact h.2 time soon
  · rw [List.countP_eq_zero.2 (by grind)]; omega

theorem solution : R.Solution 2 halves :=
  ⟨by decide, by decide +kernel, by decide +kernel, capacity_until 13 (by decide +kernel)⟩

example := laminarity (rank := R.byWeight) solution
example : R.Suits R.byWeight := .inl ⟨rfl, fun _ _ => Nat.le_refl _⟩

def canonical : List Slot := R.canonicalForm R.byWeight halves

-- The heavy job now interrupts the light one.
#guard canonical = [⟨1, 5⟩, ⟨2, 6⟩, ⟨2, 7⟩, ⟨1, 12⟩, ⟨0, 4⟩, ⟨0, 8⟩]

def pseudo : List Slot := R.alphaRound 2 0 canonical

theorem rounded : R.PseudoSchedule pseudo := volume_bound (by decide) solution (by decide)

-- Both short jobs lie in the long job's slot, from 4 to 8.
#guard pseudo = [⟨1, 5⟩, ⟨2, 7⟩, ⟨0, 4⟩]

example := fit_guarantees (by decide) rounded
#guard pseudo.map (R.role ⟨0, 4⟩) = [.early, .late, .maximal]
#guard pseudo.map (R.fitStart pseudo) = [12, 23, 13]

example := alpha_average (R := R) (grains := canonical) (whole := 2) (by decide)
example := expected_cost (rank := R.byWeight) (by decide) solution
example := speed_and_ratio plain (objective := .flow) (by decide +kernel) (by decide) solution
example := speed_twelve_ratio_two plain (objective := .flow) (by decide +kernel) solution

/-! ## The conclusions are not true of just any input -/

/-- Before the canonical form, the light job runs at 6 while the heavy one waits. -/
example : ¬ R.Laminar R.byWeight (R.ofLevel 0 halves) :=
  fun laminar => absurd laminar.priority (by decide +kernel)

/-- If two jobs take turns, alpha rounding runs one of them twice. -/
example : ¬ R.PseudoSchedule (R.alphaRound 2 0 [⟨1, 6⟩, ⟨2, 7⟩, ⟨1, 8⟩, ⟨2, 9⟩, ⟨0, 0⟩, ⟨0, 12⟩]) :=
  fun rounded => absurd rounded.each_once (by decide +kernel)

/-! ## An optimal solution, for the last premise of `speed_twelve_ratio_two` -/

/-- No solution charges a job less than twice its least cost. -/
theorem least_charge {R : Rounded} {whole : Nat} {grains : List Slot}
    (h : R.Solution whole grains) :
    whole * (2 * total (List.range R.count) R.leastCost) ≤ R.totalCharge whole grains := by
  rw [← total_mul, ← total_mul]
  refine total_le fun job isJob => ?_
  have own : ∑ a ∈ grains, (if a.job = job then R.leastCost job else 0) ≤ R.ownCost grains job := by
    refine total_le fun a member => ?_
    split
    · subst job; exact cost_mono _ (Nat.add_le_add_right (h.allowed a member).2.2 _)
    · omega
  rw [total_ite, h.assigned job (List.mem_range.1 isJob)] at own
  rw [charge, Nat.mul_left_comm]; omega

def apart : Instance := { jobs := [
  { name := "first", duration := 3 }, { name := "second", duration := 1, release := 1 }] }

/-- A solution is optimal if every job starts at its release. -/
example : (roundSizes apart .flow 2).Optimal 1 [⟨0, 0⟩, ⟨1, 2⟩] := by
  refine ⟨⟨by decide, by decide +kernel, by decide +kernel, capacity_until 3 (by decide +kernel)⟩,
    fun whole grains h => ?_⟩
  have least := Rat.natCast_le_natCast.2 (least_charge h)
  have positive := Rat.natCast_pos.2 h.whole_positive
  rw [show total _ (roundSizes apart .flow 2).leastCost = 3 by decide +kernel,
    Rat.natCast_mul] at least
  rw [show (roundSizes apart .flow 2).value 1 _ = 3 / 2 by decide +kernel, value, ← Rat.not_lt,
    Rat.div_lt_iff (by grind)]
  simp only [Nat.reduceMul, Rat.natCast_ofNat] at least
  grind

end Minsum.Paper.Examples
