import Paper.Proofs.Levels

/-! # How the rounded jobs and their costs relate to those of the specification -/

namespace Minsum.Paper
open List
variable {I : Instance} {objective : Objective} {beta i : Nat}

theorem levelOf_bounds (hβ : 2 ≤ beta) {duration : Nat} (positive : 0 < duration) :
    beta ^ levelOf beta duration ≤ duration ∧ duration < beta * beta ^ levelOf beta duration := by
  fun_induction levelOf beta duration with
  | case1 duration large ih =>
    obtain ⟨lower, upper⟩ := ih (Nat.div_pos large.2 (by omega))
    rw [Nat.le_div_iff_mul_le (by omega)] at lower
    rw [Nat.div_lt_iff_lt_mul (by omega), Nat.mul_assoc] at upper
    exact ⟨lower, upper⟩
  | case2 => simp; omega

theorem job_mem (isJob : i < I.jobs.length) : I.jobs[i]! ∈ I.jobs := by simp [isJob]

theorem exists_number {job : Job} (member : job ∈ I.jobs) :
    ∃ i < I.jobs.length, I.jobs[i]! = job := by
  obtain ⟨i, isJob, rfl⟩ := getElem_of_mem member
  exact ⟨i, isJob, by simp [isJob]⟩

theorem Plain.same_number (plain : Plain I) {j : Nat} (hi : i < I.jobs.length)
    (hj : j < I.jobs.length) (same : I.jobs[i]! = I.jobs[j]!) : i = j :=
  (getElem_inj (h₀ := hi) (h₁ := hj) plain.distinct).1 (by simpa [hi, hj] using same)

/-- The rounded job `i` stands for this job. -/
structure Rounded.StandsFor (R : Rounded) (objective : Objective) (i : Nat) (job : Job) : Prop where
  positive : 0 < job.duration
  size_le : (R.size i : Rat) ≤ job.duration
  lt_size : job.duration < (R.beta : Rat) * R.size i
  release : (R.release i : Rat) = 2 * job.release
  weight : (R.weight i : Rat) = job.weight
  due : (R.due i : Rat) = 2 * freeUntil objective job

theorem Plain.standsFor (plain : Plain I) (objective : Objective) (hβ : 2 ≤ beta)
    (isJob : i < I.jobs.length) :
    (roundSizes I objective beta).StandsFor objective i I.jobs[i]! := by
  obtain ⟨positive, duration, release, weight, due⟩ := plain.whole_numbers _ (job_mem isJob)
  have free : IsNatural (freeUntil objective I.jobs[i]!) := by
    cases objective <;> first | assumption | (simp only [freeUntil]; decide +kernel)
  obtain ⟨lower, upper⟩ := levelOf_bounds hβ (Rat.natCast_pos.1 (duration.symm ▸ positive))
  rw [← Rat.natCast_le_natCast, duration] at lower
  rw [← Rat.natCast_lt_natCast, duration, Rat.natCast_mul] at upper
  refine ⟨positive, lower, upper, ?_, weight, ?_⟩ <;>
    simp only [roundSizes, Rat.natCast_mul, Rat.natCast_ofNat]
  · rw [release]
  · rw [free]

theorem natCast_sub (a b : Nat) : ((a - b : Nat) : Rat) = max 0 ((a : Rat) - b) := by
  rcases Nat.le_total a b with h | h
  · have := Rat.natCast_le_natCast.2 h
    rw [Nat.sub_eq_zero_of_le h]; grind
  · obtain ⟨c, rfl⟩ := Nat.exists_eq_add_of_le h
    have := @Rat.natCast_nonneg c
    rw [Nat.add_sub_cancel_left, Rat.natCast_add]; grind

theorem IsRamp.jobCost (ramp : IsRamp I objective) {job : Job} (member : job ∈ I.jobs) {stop : Rat}
    (nonneg : 0 ≤ job.release) (released : job.release ≤ stop) :
    objective.jobCost job stop = job.weight * max 0 (stop - freeUntil objective job) := by
  rcases ramp with rfl | rfl | ⟨rfl, dues⟩
  · simp only [Objective.jobCost, freeUntil]; grind
  · simp only [Objective.jobCost, freeUntil]; grind
  · obtain ⟨due, given⟩ := Option.isSome_iff_exists.1 (dues job member)
    simp [Objective.jobCost, freeUntil, given]

/-- A job's real cost, on a clock that runs `2 * scale` times as fast. -/
theorem Rounded.StandsFor.jobCost {R : Rounded} {job : Job} (h : R.StandsFor objective i job)
    (ramp : IsRamp I objective) (member : job ∈ I.jobs) (scale : Nat) {stop : Rat}
    (released : job.release ≤ stop) : 2 * scale * objective.jobCost job stop =
      R.weight i * max 0 (2 * scale * stop - scale * R.due i) := by
  have nonneg : 0 ≤ job.release := by have := h.release ▸ Rat.natCast_nonneg; grind
  rw [ramp.jobCost member nonneg released, h.weight, h.due]
  generalize freeUntil objective job = free
  have scaled : max 0 (2 * scale * stop - scale * (2 * free)) =
      2 * scale * max 0 (stop - free) := by
    rcases Rat.le_total (a := stop) (b := free) with order | order <;>
      have := Rat.mul_le_mul_of_nonneg_left order (@Rat.natCast_nonneg scale)
    · rw [show max 0 (stop - free) = 0 by grind]; grind
    · rw [show max 0 (stop - free) = stop - free by grind]; grind
  rw [scaled]; grind

theorem cost_by_number (s : Schedule) : cost I objective s =
    ((range I.jobs.length).map fun i => objective.jobCost I.jobs[i]! (s.stop I.jobs[i]!)).sum := by
  refine congrArg sum (ext_getElem (by simp) fun i isJob _ => ?_)
  simp_all [show i < I.jobs.length by simpa using isJob]

theorem total_le_sum {l : List Nat} {f : Nat → Nat} {g : Nat → Rat} {c : Rat}
    (h : ∀ i ∈ l, f i ≤ c * g i) : total l f ≤ c * (l.map g).sum := by
  induction l with
  | nil => simp
  | cons i l ih => simp only [total_cons, map_cons, sum_cons, Rat.natCast_add]; grind

theorem sum_le_total {l : List Nat} {f : Nat → Nat} {g : Nat → Rat} {c : Rat}
    (h : ∀ i ∈ l, c * g i ≤ f i) : c * (l.map g).sum ≤ total l f := by
  induction l with
  | nil => simp
  | cons i l ih => simp only [total_cons, map_cons, sum_cons, Rat.natCast_add]; grind

theorem Plain.workingTime (plain : Plain I) (start stop : Rat) :
    workingTime I.breaks start stop = max 0 (stop - start) := by
  rw [plain.no_machine_rules.2.1, Minsum.workingTime]; grind

end Minsum.Paper
