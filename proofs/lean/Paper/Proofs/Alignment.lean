import Paper.Proofs.RealJobs

/-! # Lemmas 2 and 3: a feasible schedule gives a solution of program (1) that is no dearer -/

namespace Minsum.Paper
open List Rounded
variable {I : Instance} {objective : Objective} {s : Schedule} {beta : Nat}

theorem alignedStart_bounds {start : Rat} {size : Nat} (nonneg : 0 ≤ start) (positive : 0 < size) :
    2 * start ≤ alignedStart start size ∧ alignedStart start size < 2 * start + size := by
  have above := Rat.le_ceil (x := 2 * start)
  have below := Rat.ceil_lt (x := 2 * start)
  obtain ⟨n, ceil⟩ := Int.eq_ofNat_of_zero_le (Rat.intCast_nonneg.1 (Rat.le_trans (by grind) above))
  have : n ≤ alignedStart start size ∧ alignedStart start size + 1 ≤ n + size := by
    have := Nat.div_add_mod' (n + size - 1) size
    have := Nat.mod_lt (n + size - 1) positive
    simp only [alignedStart, ceil, Int.toNat_natCast]; omega
  simp only [← Rat.natCast_le_natCast, Rat.natCast_add, Rat.natCast_ofNat] at this
  rw [ceil, Rat.intCast_natCast] at above below
  grind

/-- Each aligned slot lies within its job's run. -/
theorem align_inside (plain : Plain I) (hβ : 2 ≤ beta) (feasible : FeasibleOnOne I objective s)
    {a : Slot} (member : a ∈ (roundSizes I objective beta).align I s) :
    (roundSizes I objective beta).Allowed a ∧ 2 * s.start I.jobs[a.job]! ≤ a.start ∧
      (roundSizes I objective beta).stop a ≤ 2 * s.stop I.jobs[a.job]! := by
  obtain ⟨i, isJob, rfl⟩ := mem_map.1 member
  have isJob : i < I.jobs.length := mem_range.1 isJob
  have job := plain.standsFor objective hβ isJob
  have released := feasible.released _ (job_mem isJob)
  have length := feasible.length _ (job_mem isJob)
  rw [plain.workingTime, feasible.unit_speed] at length
  have nonneg := job.release ▸ Rat.natCast_nonneg
  have ⟨lower, upper⟩ := alignedStart_bounds (start := s.start I.jobs[i]!) (by grind)
    (size_pos (R := roundSizes I objective beta) hβ i)
  refine ⟨⟨isJob, Nat.dvd_mul_left .., Rat.natCast_le_natCast.1 ?_⟩, lower, ?_⟩
  · have := job.release; grind
  · have := job.size_le; have := job.positive
    simp only [stop, Rat.natCast_add]; grind

theorem align_alignedSchedule (plain : Plain I) (hβ : 2 ≤ beta) (alone : objective ≠ .broadcast)
    (feasible : FeasibleOnOne I objective s) :
    (roundSizes I objective beta).AlignedSchedule ((roundSizes I objective beta).align I s) where
  each_once := by simp [align, Function.comp_def]
  allowed _ member := (align_inside plain hβ feasible member).1
  no_overlap := by
    refine Pairwise.imp_of_mem (R := fun a b : Slot => a.job ≠ b.job) ?_
      (pairwise_map.2 nodup_range)
    intro a b ha hb differ
    obtain ⟨⟨aJob, _⟩, _, _⟩ := align_inside plain hβ feasible ha
    obtain ⟨⟨bJob, _⟩, _, _⟩ := align_inside plain hβ feasible hb
    have aMachine := feasible.one_machine ▸ feasible.on_machine _ (job_mem aJob)
    have bMachine := feasible.one_machine ▸ feasible.on_machine _ (job_mem bJob)
    have := feasible.no_overlap _ (job_mem aJob) _ (job_mem bJob)
      (fun same => differ (plain.same_number aJob bJob same))
      ⟨(plain.whole_numbers _ (job_mem aJob)).1, (plain.whole_numbers _ (job_mem bJob)).1, by omega⟩
    simp only [← Rat.natCast_le_natCast]; grind

theorem align_cost_le (plain : Plain I) (hβ : 2 ≤ beta) (ramp : IsRamp I objective)
    (feasible : FeasibleOnOne I objective s) :
    let R := roundSizes I objective beta
    R.slotsCost (R.align I s) ≤ cost I objective s := by
  intro R
  suffices (∑ a ∈ R.align I s, R.cost a.job (R.stop a) : Nat) ≤ 2 * cost I objective s by
    unfold slotsCost; grind
  rw [cost_by_number, align, total_map]
  refine total_le_sum fun i isJob => ?_
  have ⟨_, _, sooner⟩ := align_inside plain hβ feasible (mem_map_of_mem isJob)
  have member := job_mem (I := I) (mem_range.1 isJob)
  have real := (plain.standsFor objective hβ (mem_range.1 isJob)).jobCost ramp member 1
    (Rat.le_trans (feasible.released _ member) (feasible.forward _ member))
  simp only [Rat.natCast_ofNat, Rat.mul_one, Rat.one_mul] at real
  rw [real, Rounded.cost, Rat.natCast_mul, natCast_sub]
  exact Rat.mul_le_mul_of_nonneg_left (by simp only [R] at *; grind) Rat.natCast_nonneg

namespace Rounded
variable {R : Rounded} {slots : List Slot}

theorem AlignedSchedule.solution (h : R.AlignedSchedule slots) : R.Solution 1 slots where
  whole_positive := Nat.one_pos
  allowed := h.allowed
  assigned job isJob := by
    have := congrArg (List.count job) h.each_once
    rwa [count_range, if_pos isJob, count_eq_countP, countP_map] at this
  capacity _ := countP_le_one (h.no_overlap.imp (by grind))

/-- At most one slot covers a job's release, and the job cannot start before that slot ends. -/
theorem AlignedSchedule.charge_le (hβ : 2 ≤ R.beta) (h : R.AlignedSchedule slots) {job : Nat}
    (isJob : job < R.count) : R.charge 1 slots job ≤ 2 * R.ownCost slots job := by
  obtain ⟨a, member, rfl⟩ := mem_map.1 (h.each_once ▸ mem_range.2 isJob)
  have released := (h.allowed a member).2.2
  have least : R.leastCost a.job ≤ R.cost a.job (R.stop a) :=
    cost_mono _ (Nat.add_le_add_right released _)
  have apart : ∀ ⦃b⦄, b ∈ slots → ∀ ⦃a⦄, a ∈ slots →
      b = a ∨ R.stop b ≤ a.start ∨ R.stop a ≤ b.start :=
    Pairwise.forall_of_forall_of_flip (fun _ _ => .inl rfl) (h.no_overlap.imp .inr)
      (h.no_overlap.imp fun apart => .inr apart.symm)
  have blocking : ∑ b ∈ slots, R.blockingCost a.job b ≤ ∑ b ∈ slots,
      if R.Covers b (R.release a.job) then R.cost a.job (R.stop a) - R.leastCost a.job else 0 := by
    refine total_le fun b hb => ?_
    unfold blockingCost
    split
    · rename_i blocks
      have := apart hb member
      have := start_lt_stop hβ a
      rw [if_pos blocks.2]
      exact Nat.sub_le_sub_right (cost_mono _ (Nat.add_le_add_right (by grind) _)) _
    · omega
  rw [total_ite] at blocking
  have := Nat.le_trans blocking (Nat.mul_le_mul_right _ (h.solution.capacity _))
  simp only [charge, ownCost, total_own (h.solution.assigned _ isJob) member]; omega

theorem AlignedSchedule.value_le (hβ : 2 ≤ R.beta) (h : R.AlignedSchedule slots) :
    R.value 1 slots ≤ R.slotsCost slots := by
  have := total_le (l := range R.count) fun _ isJob => h.charge_le hβ (mem_range.1 isJob)
  rw [total_mul, total_ownCost h.allowed, ← Rat.natCast_le_natCast] at this
  simp only [value, slotsCost, totalCharge, Rat.natCast_mul, Rat.natCast_ofNat] at *; grind

end Rounded
end Minsum.Paper
