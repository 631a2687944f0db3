import Checker.Parts

/-!
# The witness `coarse`

Round starts and durations down to a longer tick. A schedule stays valid, and each job really ends
no earlier than its rounded end plus the rest of its duration.
-/

namespace Minsum.Coarse

variable (tick : Nat) (isStep : Bool) (task : Task)

def rounded : Task :=
  let free := task.due - task.duration % tick
  { task with
    release := task.release / tick
    duration := task.duration / tick
    due := if isStep then free / tick else max (task.release / tick) ((free + tick - 1) / tick) }

/-- What a job pays in any case, beyond the cost of the rounded one. -/
def fixedCost : Nat :=
  let new := rounded tick isStep task
  if task.duration < tick then task.cost isStep (task.release + task.duration)
  else if new.due ≤ new.release + new.duration then
    task.cost isStep (new.due * tick + task.duration % tick)
  else 0

def derive (inner : Problem → Checked Int) (p : Problem) : Checked Int := do
  require (p.isBroadcast = false) "a witness of kind 'coarse' says nothing about this objective"
  require (0 < tick) s!"a coarse tick has length {tick}"
  let long := p.jobs.filter (tick ≤ p.duration ·)
  let bound ← inner (.ofItems long (rounded tick p.isStep <| p.task ·) p.isStep false)
  return sumOver p.jobs (fixedCost tick p.isStep <| p.task ·) +
    (if p.isStep then 1 else tick : Int) * bound

variable {tick isStep task}

private theorem rounded_end_le (start : Nat) :
    (start / tick + task.duration / tick) * tick + task.duration % tick ≤
      start + task.duration := by
  have := Nat.div_mul_le_self start tick
  have := Nat.div_add_mod' task.duration tick
  rw [Nat.add_mul]; omega

private theorem rounded_wellFormed (positive : 0 < tick) (long : tick ≤ task.duration)
    (h : task.WellFormed isStep false) : (rounded tick isStep task).WellFormed isStep false := by
  have := Nat.div_pos long positive
  have : isStep → task.release / tick + task.duration / tick ≤
      (task.due - task.duration % tick) / tick := fun step =>
    (Nat.le_div_iff_mul_le positive).2 <| by
      have := @rounded_end_le tick task task.release
      have := h.2.2.2.1 step
      omega
  have := h.2.1
  simp only [Task.WellFormed, rounded]
  generalize task.duration / tick = duration at *
  grind

private theorem step_le (positive : 0 < tick) (long : tick ≤ task.duration)
    (h : task.WellFormed true false) (start : Nat) :
    fixedCost tick true task +
        (rounded tick true task).cost true (start / tick + task.duration / tick)
      ≤ task.cost true (start + task.duration) := by
  have := @rounded_end_le tick task start
  have := Nat.div_mul_le_self (task.due - task.duration % tick) tick
  have := Nat.mod_le task.duration tick
  have := h.2.2.2.1 rfl
  have free : fixedCost tick true task = 0 := by
    simp only [fixedCost, rounded, Task.cost, if_true]
    rw [if_neg (by omega), if_pos (c := _ ≤ task.due) (by omega), ite_self]
  simp only [free, Task.cost, rounded, if_true, Nat.le_div_iff_mul_le positive]
  split <;> split <;> omega

private theorem ramp_le (positive : 0 < tick) (long : tick ≤ task.duration) {start : Nat}
    (released : task.release ≤ start) :
    fixedCost tick false task +
        tick * (rounded tick false task).cost false (start / tick + task.duration / tick)
      ≤ task.cost false (start + task.duration) := by
  refine Nat.le_trans ?_ (task.cost_mono false (@rounded_end_le tick task start))
  have soonest := Nat.div_le_div_right (c := tick) released
  have late : task.due ≤ (rounded tick false task).due * tick + task.duration % tick := by
    have := Nat.lt_div_mul_add (a := task.due - task.duration % tick + tick - 1) positive
    have : (task.due - task.duration % tick + tick - 1) / tick * tick ≤
      (rounded tick false task).due * tick := Nat.mul_le_mul_right _ (Nat.le_max_right ..)
    omega
  rw [fixedCost, if_neg (by omega)]
  simp only [Task.cost_ramp]
  change (if _ ≤ task.release / tick + task.duration / tick then _ else _) +
    _ * (task.weight * _) ≤ _
  generalize (rounded tick false task).due = due at *
  by_cases isLate : due ≤ start / tick + task.duration / tick
  · obtain ⟨extra, stop⟩ := Nat.exists_eq_add_of_le isLate
    obtain ⟨over, certain⟩ := Nat.exists_eq_add_of_le late
    rw [stop, Nat.add_mul, Nat.add_right_comm _ (extra * tick), certain, Nat.add_assoc]
    simp only [Nat.add_sub_cancel_left]
    split <;> grind
  · rw [if_neg (by omega), Nat.sub_eq_zero_of_le (by omega)]
    simp

theorem sound {inner : Problem → Checked Int} (sound : Sound inner) :
    Sound (derive tick inner) := by
  intro p bound wellFormed ok start valid
  simp only [derive, bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨plain, positive, own, derived, rfl⟩ := ok
  have each {job} (mem : job ∈ p.jobs) := plain ▸ wellFormed.job (p.mem_jobs.1 mem)
  have lower := sound _ _ (Problem.wellFormed_ofItems (fun job mem => ?_) (by simp)) derived
  case refine_1 => exact rounded_wellFormed positive (by grind) (each (by grind))
  have le := lower.le_sum (start · / tick)
    (fun job mem => Nat.div_le_div_right (valid.released job (by grind)))
    (((valid.apart p.jobs_nodup fun _ => p.mem_jobs.1).filter _).imp fun apart =>
      apart.imp (before_in_ticks tick) (.imp (before_in_ticks tick) (by simp [plain])))
  replace le := Int.mul_le_mul_of_nonneg_left le (c := if p.isStep then 1 else tick) (by omega)
  refine Int.le_trans (Int.add_le_add_left le _) ?_
  rw [sumOver_filter, ← sumOver_mul, ← sumOver_add]
  refine sumOver_le fun job mem => ?_
  have released := valid.released job (p.mem_jobs.1 mem)
  have each := each mem
  simp only [decide_eq_true_eq, Problem.cost]
  by_cases long : tick ≤ p.duration job
  · rw [if_pos long]
    cases step : p.isStep
    · rw [if_neg Bool.false_ne_true]
      exact_mod_cast ramp_le positive long released
    · rw [if_pos rfl, Int.one_mul]
      exact_mod_cast step_le positive long (step ▸ each) (start job)
  · simpa [long, fixedCost, Nat.lt_of_not_le long] using
      Task.cost_mono _ _ (Nat.add_le_add_right released _)

end Minsum.Coarse
