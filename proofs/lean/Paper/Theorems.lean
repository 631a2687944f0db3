import Paper.Proofs.Ratio

/-!
# The paper's lemmas, for any number of jobs and any `beta ≥ 2`

The paper is "Non-Preemptive Min-Sum Scheduling with Resource Augmentation", by Bansal, Chan,
Khandekar, Pruhs, Schieber and Stein. To know what is claimed, read this file and the definitions:

* `Spec.lean`: jobs, feasible schedules and costs;
* `Paper/Program.lean`: rounded jobs, slots, grains, and program (1);
* `Paper/Stages.lean`: the algorithm;
* `Paper/Terms.lean`: the properties that are named below.

The proofs are in `Paper/Proofs/` and need not be read. `Paper/Examples.lean` meets the premises of
each theorem.
-/

namespace Minsum
open Paper Paper.Rounded

variable {I : Instance} {objective : Objective} {s : Schedule} {R : Rounded} {rank : Nat → Int}
  {beta whole alpha : Nat} {grains pseudo : List Slot}

/--
**Lemma 2.** Any feasible schedule maps to an aligned one of the rounded jobs, in which no job ends
later. The factor 2 is the doubling of time.
-/
theorem aligned_dominance (plain : Plain I) (hβ : 2 ≤ beta) (alone : objective ≠ .broadcast)
    (feasible : FeasibleOnOne I objective s) :
    let R := roundSizes I objective beta
    R.AlignedSchedule (R.align I s) ∧
    ∀ slot ∈ R.align I s, R.stop slot ≤ 2 * s.stop I.jobs[slot.job]! :=
  ⟨align_alignedSchedule plain hβ alone feasible,
    fun _ member => (align_inside plain hβ feasible member).2.2⟩

/--
**Lemma 3.** That aligned schedule is a solution of program (1). Its value there is at most its
cost, which is at most the cost of the schedule that it came from.
-/
theorem lp_lower_bound (plain : Plain I) (hβ : 2 ≤ beta) (ramp : IsRamp I objective)
    (feasible : FeasibleOnOne I objective s) :
    let R := roundSizes I objective beta
    R.Solution 1 (R.align I s) ∧
    R.value 1 (R.align I s) ≤ R.slotsCost (R.align I s) ∧
    R.slotsCost (R.align I s) ≤ cost I objective s :=
  have aligned := align_alignedSchedule plain hβ ramp.not_broadcast feasible
  ⟨aligned.solution, aligned.value_le hβ, align_cost_le plain hβ ramp feasible⟩

/--
**Lemmas 4 and 5.** In the canonical form of any solution, each class runs by priority and is
laminar. It is a solution again, with the same mass of each class in each slot, and no dearer.
-/
theorem laminarity (solution : R.Solution whole grains) :
    let canonical := R.canonicalForm rank grains
    (∀ level, R.Laminar rank (R.ofLevel level canonical)) ∧
    R.Solution whole canonical ∧
    (∀ level start, R.mass canonical level start = R.mass grains level start) ∧
    (R.Suits rank → R.value whole canonical ≤ R.value whole grains) :=
  ⟨canonicalForm_laminar, canonicalForm_solution solution, canonicalForm_keeps_mass solution,
    fun suits => canonicalForm_value suits solution⟩

/--
**Lemma 6.** At any alpha, rounding the canonical form of any solution gives each job one slot,
gives no slot to two jobs of a class, and keeps the bound on the volume of each aligned interval.
-/
theorem volume_bound (hβ : 2 ≤ R.beta) (solution : R.Solution whole grains)
    (small : alpha < whole) :
    R.PseudoSchedule (R.alphaRound whole alpha (R.canonicalForm rank grains)) :=
  rounding_pseudoSchedule hβ rank solution small

/--
**Lemma 7.** A job gets a slot for as many of the `whole` values of alpha as it has grains there.
So on average it pays for its slot what it pays for its grains.
-/
theorem alpha_average (positive : 0 < whole) :
    (∀ slot, ∑ alpha ∈ List.range whole, (R.alphaRound whole alpha grains).count slot =
      grains.count slot) ∧
    ∀ job, ∑ alpha ∈ List.range whole, R.ownCost (R.alphaRound whole alpha grains) job =
      R.ownCost grains job :=
  ⟨count_alphaRound positive, fun _ => total_alphaRound positive _⟩

/--
**Lemma 8.** FIT runs no two jobs at once. Every slot lies in the interval of a maximal one, and its
job stays there: if early it ends no later than its slot, and if late it starts no earlier.
The premise is what Lemma 6 concludes.
-/
theorem fit_guarantees (hβ : 2 ≤ R.beta) (rounded : R.PseudoSchedule pseudo) :
    (∀ a ∈ pseudo, ∀ b ∈ pseudo, a ≠ b →
      R.fitStop pseudo a ≤ R.fitStart pseudo b ∨ R.fitStop pseudo b ≤ R.fitStart pseudo a) ∧
    ∀ slot ∈ pseudo,
      let maximal := R.maximalOver pseudo slot
      R.Maximal pseudo maximal ∧ R.Within maximal.start (R.stop maximal) slot ∧
      R.FitsUnder pseudo maximal slot :=
  ⟨fun _ ha _ hb => fit_no_overlap hβ rounded ha hb, fun _ member =>
    have ⟨maximal, under⟩ := maximalOver_maximal hβ rounded member
    ⟨maximal, under, fitsUnder hβ rounded maximal member under⟩⟩

/--
**Lemma 9.** On average over alpha, each job pays after FIT at most its charge in the canonical
form, which is twice its term in program (1). Both sides are multiplied by `whole * scale`.
-/
theorem expected_cost (hβ : 2 ≤ R.beta) (solution : R.Solution whole grains) :
    let canonical := R.canonicalForm rank grains
    ∀ job < R.count,
      ∑ alpha ∈ List.range whole, R.fitCost (R.alphaRound whole alpha canonical) job ≤
        R.scale * R.charge whole canonical job :=
  fun _ => total_fitCost_le hβ (canonicalForm_solution solution) canonicalForm_laminar

/--
**Lemma 10.** From any solution of program (1), every alpha gives a feasible schedule of the real
jobs on one faster machine. On average it costs at most twice the solution's value.
-/
theorem speed_and_ratio (plain : Plain I) (covered : IsCovered I objective) (hβ : 2 ≤ beta)
    (solution : (roundSizes I objective beta).Solution whole grains) :
    let outcome alpha := augment I objective beta whole alpha grains
    (∀ alpha < whole, Feasible I objective (outcome alpha) ∧ (outcome alpha).machines = 1 ∧
      (outcome alpha).speed = 2 * beta * (2 + 1 / (beta - 1))) ∧
    ((List.range whole).map fun alpha => cost I objective (outcome alpha)).sum ≤
      whole * (2 * (roundSizes I objective beta).value whole grains) :=
  ⟨fun _ small => ⟨augment_feasible plain hβ solution small, rfl, rfl⟩,
    augment_average plain covered hβ solution⟩

/--
**Speed 12 and ratio 2.** With `beta = 2`, some alpha gives a schedule of speed 12 that costs at
most twice the solution's value. If the solution is optimal, that is at most twice the cost of any
schedule of speed 1.
-/
theorem speed_twelve_ratio_two (plain : Plain I) (covered : IsCovered I objective)
    (solution : (roundSizes I objective 2).Solution whole grains) :
    let R := roundSizes I objective 2
    ∃ alpha < whole,
      let fast := augment I objective 2 whole alpha grains
      Feasible I objective fast ∧ fast.machines = 1 ∧ fast.speed = 12 ∧
      cost I objective fast ≤ 2 * R.value whole grains ∧
      (R.Optimal whole grains →
        ∀ s, FeasibleOnOne I objective s → cost I objective fast ≤ 2 * cost I objective s) :=
  have hβ := Nat.le_refl 2
  have ⟨alpha, small, cheap⟩ :=
    exists_le_average solution.whole_positive (augment_average plain covered hβ solution)
  ⟨alpha, small, augment_feasible plain hβ solution small, rfl, speed_twelve rfl, cheap,
    fun optimal s feasible => by
      have := optimal.isLowerBound plain covered.1 hβ s feasible
      grind⟩

end Minsum
