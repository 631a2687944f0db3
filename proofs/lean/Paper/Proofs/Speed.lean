import Paper.Proofs.Charging
import Paper.Proofs.RealJobs

/-! # Lemma 10: on the faster machine, each real job runs within the time that FIT gave it -/

namespace Minsum.Paper
open List Rounded
variable {I : Instance} {objective : Objective} {beta : Nat} {pseudo : List Slot} {a : Slot}

theorem Rounded.speed_facts {R : Rounded} (hβ : 2 ≤ R.beta) : 0 < (R.scale : Rat) ∧ 0 < R.speed ∧
    ∀ job, R.shrunk job * R.speed = 2 * R.scale * (R.beta * R.size job) := by
  obtain ⟨b, beta⟩ : ∃ b, R.beta = b + 1 := ⟨R.beta - 1, by omega⟩
  have positive : (0 : Rat) < b := Rat.natCast_pos.2 (by omega)
  have inverse := Rat.inv_pos.2 positive
  have scale : R.scale = 2 * b + 1 := by unfold scale; omega
  have speed : R.speed = 2 * (b + 1) * (2 + (b : Rat)⁻¹) := by
    simp only [speed, beta, Rat.natCast_add, Rat.natCast_ofNat]; grind
  refine ⟨Rat.natCast_pos.2 (by omega), speed ▸ Rat.mul_pos (by grind) (by grind), fun job => ?_⟩
  simp only [shrunk, speed, scale, beta, Nat.add_sub_cancel, Rat.natCast_mul, Rat.natCast_add,
    Rat.natCast_ofNat]
  grind

/-- What is known of the run of one job in the schedule `s`. -/
structure Rounded.RunsAt (R : Rounded) (pseudo : List Slot) (s : Schedule) (a : Slot) (job : Job) :
    Prop where
  start : 2 * R.scale * s.start job = R.fitStart pseudo a
  stop : 2 * R.scale * s.stop job ≤ R.fitStop pseudo a
  released : job.release ≤ s.start job
  forward : s.start job ≤ s.stop job
  length : (s.stop job - s.start job) * s.speed = job.duration

theorem finalSchedule_runsAt (plain : Plain I) (hβ : 2 ≤ beta)
    (h : (roundSizes I objective beta).PseudoSchedule pseudo) (member : a ∈ pseudo) :
    let R := roundSizes I objective beta
    R.RunsAt pseudo (R.finalSchedule I pseudo) a I.jobs[a.job]! := by
  intro R
  have isJob := (h.allowed a member).1
  have job : R.StandsFor _ _ _ := plain.standsFor objective hβ isJob
  obtain ⟨scale, speed, shrinks⟩ := speed_facts (R := R) hβ
  have found : pseudo.find? (I.jobs[·.job]! = I.jobs[a.job]!) = some a := by
    obtain ⟨b, found⟩ := Option.isSome_iff_exists.1
      (find?_isSome (xs := pseudo) (p := (I.jobs[·.job]! = I.jobs[a.job]!)).2 ⟨a, member, by simp⟩)
    have hb := mem_of_find?_eq_some found
    have same := plain.same_number (h.allowed b hb).1 isJob (of_decide_eq_true (find?_some found :))
    rw [found, eq_of_same_job (h.each_once _ isJob) member hb same]
  generalize I.jobs[a.job]! = real at *
  have start : 2 * R.scale * (R.finalSchedule I pseudo).start real = R.fitStart pseudo a := by
    simp only [finalSchedule, found]; grind
  have stop : (R.finalSchedule I pseudo).stop real =
    (R.finalSchedule I pseudo).start real + real.duration / R.speed := rfl
  have takes : real.duration / R.speed * R.speed = real.duration := Rat.div_mul_cancel (by grind)
  have positive : 0 < real.duration / R.speed := Rat.mul_pos job.positive (Rat.inv_pos.2 speed)
  generalize real.duration / R.speed = time at *
  have fits : 2 * R.scale * time ≤ R.shrunk a.job := by
    refine Rat.le_of_mul_le_mul_right ?_ speed
    rw [shrinks, Rat.mul_assoc _ time, takes]
    exact Rat.mul_le_mul_of_nonneg_left (Rat.le_of_lt job.lt_size) (by grind)
  have released := Rat.natCast_le_natCast.2 (fit_released (R := R) hβ h member)
  rw [Rat.natCast_mul, job.release] at released
  refine ⟨start, ?_, Rat.le_of_mul_le_mul_left (by grind) scale, by grind, ?_⟩
  · rw [fitStop, Rat.natCast_add, stop]; grind
  · show _ * R.speed = _
    grind

theorem slot_of_job (h : (roundSizes I objective beta).PseudoSchedule pseudo) {job : Job}
    (member : job ∈ I.jobs) : ∃ a ∈ pseudo, I.jobs[a.job]! = job := by
  obtain ⟨i, isJob, rfl⟩ := exists_number member
  obtain ⟨a, ha, rfl⟩ := h.slot_of isJob
  exact ⟨a, ha, rfl⟩

theorem Plain.keepsRules (plain : Plain I) {s : Schedule}
    (runs : ∀ job ∈ I.jobs, job.release ≤ s.start job ∧ s.start job ≤ s.stop job) :
    KeepsRules I s := by
  have noSetup (family job) (member : job ∈ I.jobs) : I.setupTime family job = 0 := by
    simp [Instance.setupTime, plain.no_machine_rules.1, (plain.no_job_rules job member).1]
  have := plain.no_job_rules
  constructor <;> try simp only [plain.workingTime]
  case from_now =>
    intro job member _
    have := (plain.whole_numbers job member).2.2.1 ▸ Rat.natCast_nonneg
    exact plain.no_machine_rules.2.2 ▸ Rat.le_trans this (runs job member).1
  all_goals grind

theorem finalSchedule_feasible (plain : Plain I) (hβ : 2 ≤ beta)
    (h : (roundSizes I objective beta).PseudoSchedule pseudo) :
    Feasible I objective ((roundSizes I objective beta).finalSchedule I pseudo) := by
  obtain ⟨scale, speed, _⟩ := speed_facts (R := roundSizes I objective beta) hβ
  have runs {job} (member : job ∈ I.jobs) := (slot_of_job h member).imp fun a ⟨ha, same⟩ =>
    And.intro ha (And.intro same (same ▸ finalSchedule_runsAt plain hβ h ha))
  refine ⟨speed, fun _ _ => Nat.one_pos, fun job member => ?_, fun job member => ?_,
    fun job member => ?_, fun job member other hOther differ _ => ?_,
    plain.keepsRules fun job member => ?_⟩ <;> obtain ⟨a, ha, aIs, run⟩ := runs member
  · exact run.released
  · exact run.forward
  · have := run.forward
    rw [plain.workingTime, ← run.length]; congr 1; grind
  · obtain ⟨b, hb, bIs, run'⟩ := runs hOther
    have apart := fit_no_overlap hβ h ha hb fun same => differ (by rw [← aIs, ← bIs, same])
    simp only [← Rat.natCast_le_natCast, ← run.start, ← run'.start] at apart
    exact apart.imp
      (fun before => Rat.le_of_mul_le_mul_left (Rat.le_trans run.stop before) (by grind))
      fun before => .inl (Rat.le_of_mul_le_mul_left (Rat.le_trans run'.stop before) (by grind))
  · exact ⟨run.released, run.forward⟩

theorem finalSchedule_cost (plain : Plain I) (hβ : 2 ≤ beta) (ramp : IsRamp I objective)
    (h : (roundSizes I objective beta).PseudoSchedule pseudo) :
    let R := roundSizes I objective beta
    2 * R.scale * cost I objective (R.finalSchedule I pseudo) ≤
      total (range R.count) (R.fitCost pseudo) := by
  intro R
  rw [cost_by_number]
  refine sum_le_total fun i isJob => ?_
  have isJob : i < I.jobs.length := mem_range.1 isJob
  obtain ⟨a, member, rfl⟩ := h.slot_of isJob
  have run := finalSchedule_runsAt plain hβ h member
  rw [(plain.standsFor objective hβ isJob).jobCost ramp (job_mem isJob) _
    (Rat.le_trans run.released run.forward), fitCost, total_own (h.each_once _ isJob) member,
    Rat.natCast_mul, natCast_sub, Rat.natCast_mul]
  have := run.stop
  exact Rat.mul_le_mul_of_nonneg_left (by simp only [R] at *; grind) Rat.natCast_nonneg

end Minsum.Paper
