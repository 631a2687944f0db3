import Checker.Workshop.Ticks

/-! # The units of the reduced workshop, and the way back to the user's -/

namespace Minsum.Workshop

/-- Multiplied by `scales`, every number is whole. `tick` and `weight` then divide them. -/
structure Units where
  scales : Scales
  tick : Nat
  weight : Nat

namespace Units

def of (I : Instance) (objective : Objective) (times : List Rat) : Units :=
  let scales : Scales := ⟨commonDenominator (times ++ I.jobs.map (·.due.getD 0)),
    commonDenominator (I.jobs.map (·.weight))⟩
  ⟨scales, unitOf times (scaled scales.time),
    unitOf I.jobs fun job => (scales.task objective job 0).weight⟩

variable (units : Units) (objective : Objective)

def ticks (time : Rat) : Nat := scaled units.scales.time time / units.tick
def weightOf (job : Job) : Nat := (units.scales.task objective job 0).weight / units.weight
def rate : Rat := units.scales.time / units.tick

/-- A cost of 1 in the reduced workshop, multiplied by the scales. -/
def cost : Nat := units.weight * if objective.isStep then 1 else units.tick

end Units

/-- The reduced workshop and its units. Unless it `isWeighed`, every weight is 0. -/
def reduce (I : Instance) (objective : Objective) (isWeighed : Bool) :
    Checked (Workshop × Units) := do
  let numbering := Numbering.of I
  let times := I.times objective numbering
  require (numbering.Suits I) "the checker misnumbered the families"
  require (∀ time ∈ times, 0 ≤ time) "a time is negative"
  let units := Units.of I objective times
  return (.of I objective numbering units.ticks
    (if isWeighed then units.weightOf objective · else 0), units)

variable {I : Instance} {objective : Objective} {w : Workshop} {units : Units} {isWeighed : Bool}

private theorem scaled_time {times : List Rat} {time : Rat} (mem : time ∈ times)
    (nonneg : 0 ≤ time) :
    scaled (Units.of I objective times).scales.time time =
      time * (Units.of I objective times).scales.time :=
  scaled_eq nonneg ((commonDenominator_spec _).2 _ (List.mem_append_left _ mem))

private theorem tick_mul {times : List Rat} {time : Rat} (mem : time ∈ times) :
    (Units.of I objective times).tick * (Units.of I objective times).ticks time =
      scaled (Units.of I objective times).scales.time time :=
  Nat.mul_div_cancel' (unitOf_dvd _ mem)

theorem reduce_counts
    (admitted : Admitted I objective) (ok : reduce I objective isWeighed = .ok (w, units)) :
    units = .of I objective (I.times objective (.of I)) ∧
      w.Counts I objective units.rate units.ticks
      (if isWeighed then units.weightOf objective · else 0) := by
  simp only [reduce, bind_ok, require_ok, exists_unit, pure_ok, Prod.mk.injEq] at ok
  obtain ⟨suits, nonneg, rfl, made⟩ := ok
  have tick : (0 : Rat) < units.tick := Rat.natCast_pos.2 (made ▸ unitOf_pos ..)
  have scale : (0 : Rat) < units.scales.time :=
    Rat.natCast_pos.2 (made ▸ (commonDenominator_spec _).1)
  refine ⟨made.symm, by rw [made], admitted, suits, (Rat.lt_div_iff tick).2 (by simpa using scale),
    fun time mem => ?_⟩
  have exact := scaled_time (I := I) (objective := objective) mem (nonneg _ mem)
  rw [← tick_mul mem, made, Rat.natCast_mul] at exact
  clear nonneg suits made
  rw [Units.rate]
  grind only

private theorem cost_in_units {small large : Task}
    {tick weight : Nat} (positive : 0 < tick) (due : tick * small.due = large.due)
    (weighs : weight * small.weight = large.weight) (isStep : Bool) (stop : Nat) :
    (weight * if isStep then 1 else tick) * small.cost isStep stop =
      large.cost isStep (tick * stop) := by
  simp only [Task.cost, ← due, ← weighs, Nat.mul_le_mul_left_iff positive, ← Nat.mul_sub]
  cases isStep <;> by_cases inTime : stop ≤ small.due <;> simp [inTime]
  ac_rfl

/-- The bound that `derive` gives for an instance with rules, in the user's units. -/
def ruledBound (I : Instance) (objective : Objective) (derive : Workshop → Checked Int) :
    Checked Rat := do
  let (w, units) ← reduce I objective true
  let bound ← derive w
  return (units.cost objective * bound : Int) / units.scales.cost objective

/-- Without weights any schedule costs 0, so a bound above 0 leaves none. -/
def refute (I : Instance) (objective : Objective) (derive : Workshop → Checked Int) :
    Checked Unit := do
  let (w, _) ← reduce I objective false
  require (0 < (← derive w)) "the witness does not show that no schedule exists"

variable {derive : Workshop → Checked Int}

private theorem cost_le {s : Schedule}
    {a : Nat} (admitted : Admitted I objective) (ok : reduce I objective true = .ok (w, units))
    (feasible : FeasibleOnOne I objective s) (known : a < w.size) :
    (units.cost objective * w.cost a (w.stop a (whole (s.start (I.job a) * units.rate))) : Nat) ≤
      objective.jobCost (I.job a) (s.stop (I.job a)) * units.scales.cost objective := by
  obtain ⟨made, counts⟩ := reduce_counts admitted ok
  have mem := counts.mem known
  have ⟨duration, release, weight⟩ := admitted.not_negative _ mem
  have listed {time} (h : time ∈ (I.job a).times objective) := I.mem_times (.of I) mem h
  have tick : 0 < units.tick := made ▸ unitOf_pos ..
  have suit : units.scales.Suit (I.job a) := by
    subst made
    exact ⟨(commonDenominator_spec _).1, scaled_time (listed (.head _)) release,
      scaled_time (listed (.tail _ (.head _))) duration,
      scaled_eq (admitted.due_not_negative _ mem)
        ((commonDenominator_spec _).2 _ (List.mem_append_right _ (List.mem_map.2 ⟨_, mem, rfl⟩))),
      scaled_eq weight ((commonDenominator_spec _).2 _ (List.mem_map_of_mem mem))⟩
  rw [Problem.cost, show w.isStep = objective.isStep by rw [counts.made]; rfl, counts.task known,
    Units.cost, cost_in_units (large := units.scales.task objective (I.job a) 0) tick
      (by subst made; exact tick_mul (listed (by simp [Job.times])))
      (by subst made
          exact Nat.mul_div_cancel'
            (unitOf_dvd (fun job => (Scales.task _ objective job 0).weight) mem))]
  refine suit.cost_le 0 release (Rat.le_trans (feasible.released _ mem) (feasible.forward _ mem)) ?_
  have le :=
    Rat.mul_le_mul_of_nonneg_right (counts.stop_le feasible known) (@Rat.natCast_nonneg units.tick)
  rwa [Rat.mul_assoc, show units.rate * units.tick = units.scales.time from
    Rat.div_mul_cancel (Rat.ne_of_gt (Rat.natCast_pos.2 tick)), Rat.mul_comm,
    ← Rat.natCast_mul] at le

theorem ruledBound_sound {bound : Rat} (admitted : Admitted I objective)
    (ruled : I.hasRules) (sound : Sound derive) (ok : ruledBound I objective derive = .ok bound) :
    IsLowerBound I objective bound := by
  intro s feasible
  simp only [ruledBound, bind_ok, pure_ok] at ok
  obtain ⟨⟨w, units⟩, reduced, bound, derived, rfl⟩ := ok
  obtain ⟨made, counts⟩ := reduce_counts admitted reduced
  obtain ⟨lane, valid⟩ := counts.valid feasible ruled
  have positive : 0 < units.scales.cost objective := by
    subst made
    exact Nat.mul_pos (commonDenominator_spec _).1
      (by split; omega; exact (commonDenominator_spec _).1)
  have le := Int.mul_le_mul_of_nonneg_left (sound _ _ derived _ _ valid)
    (Int.natCast_nonneg (units.cost objective))
  have jobs : I.jobs = w.jobs.map I.job := by
    apply List.ext_getElem <;> simp +contextual [Problem.jobs, counts.size, I.job_eq]
  refine Rat.not_lt.1 fun cheap =>
    Rat.not_le.2 ((Rat.lt_div_iff (Rat.natCast_pos.2 positive)).1 cheap) ?_
  rw [total, ← sumOver_mul] at le
  rw [Minsum.cost, jobs, List.map_map]
  exact Rat.le_trans (Rat.intCast_le_intCast.2 le)
    (sumOver_le_sum fun a mem => cost_le admitted reduced feasible (w.mem_jobs.1 mem))

theorem refute_sound (admitted : Admitted I objective) (ruled : I.hasRules) (sound : Sound derive)
    (ok : refute I objective derive = .ok ()) : IsInfeasible I objective := by
  intro s feasible
  simp only [refute, bind_ok, require_ok] at ok
  obtain ⟨⟨w, units⟩, reduced, bound, derived, positive⟩ := ok
  obtain ⟨-, counts⟩ := reduce_counts admitted reduced
  obtain ⟨lane, valid⟩ := counts.valid feasible ruled
  have le := sound _ _ derived _ _ valid
  rw [total, sumOver_congr (g := fun _ => 0) fun a mem => by
    simp [Problem.cost, counts.task (w.mem_jobs.1 mem), Task.cost], sumOver_zero] at le
  omega

end Minsum.Workshop
