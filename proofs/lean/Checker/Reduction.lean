import Checker.Essence
import Checker.Instances
import Checker.Units

/-!
# From the specification to the reduced problem

Multiply all times by their common denominator, and round each start down. The schedule stays
feasible, since releases and durations are whole, and no job ends later. So some best schedule lies
on whole ticks, and a bound on those is a bound on all.
-/

namespace Minsum

def Scales.of (jobs : List Job) : Scales where
  time := commonDenominator (jobs.flatMap fun job => [job.release, job.duration, job.due.getD 0])
  weight := commonDenominator (jobs.map (·.weight))

/-- The bound that `derive` gives for an instance without rules, in the user's units. -/
def plainBound (I : Instance) (objective : Objective) (derive : Problem → Checked Int) :
    Checked Rat := do
  let scales := Scales.of I.jobs
  let pages := Pages.of I.jobs
  let tasks := I.jobs.map fun job => scales.task objective job (pages.number job.page)
  let essence := Essence.of tasks objective.isStep (objective = .broadcast)
  let bound ← derive essence.problem
  return (essence.fixedCost + essence.costUnit * bound : Int) / scales.cost objective

variable {I : Instance} {objective : Objective}

theorem Scales.of_suit (admitted : Admitted I objective) {job : Job} (mem : job ∈ I.jobs) :
    (Scales.of I.jobs).Suit job := by
  have ⟨duration, release, weight⟩ := admitted.not_negative job mem
  have time {value : Rat} (h : value ∈ [job.release, job.duration, job.due.getD 0]) :
      value.den ∣ (Scales.of I.jobs).time :=
    (commonDenominator_spec _).2 _ (List.mem_flatMap.2 ⟨job, mem, h⟩)
  exact ⟨(commonDenominator_spec _).1, scaled_eq release (time (by simp)),
    scaled_eq duration (time (by simp)),
    scaled_eq (admitted.due_not_negative job mem) (time (by simp)),
    scaled_eq weight ((commonDenominator_spec _).2 _ (List.mem_map_of_mem mem))⟩

theorem Scales.of_cost_pos (jobs : List Job) : 0 < (Scales.of jobs).cost objective :=
  Nat.mul_pos (commonDenominator_spec _).1 <| by
    split
    · omega
    · exact (commonDenominator_spec _).1

/-- Rounding its start down, a job ends no later. -/
private theorem rounded_end_le {s : Schedule} {scales : Scales} {job : Job}
    (feasible : FeasibleOnOne I objective s) (plain : I.Plain) (mem : job ∈ I.jobs)
    (suit : scales.Suit job) :
    scaled scales.time job.release ≤ whole (s.start job * scales.time) ∧
      ((whole (s.start job * scales.time) + scaled scales.time job.duration : Nat) : Rat) ≤
        s.stop job * scales.time := by
  have length := feasible.length job mem
  rw [plain.breaks, workingTime_nil (feasible.forward job mem), feasible.unit_speed] at length
  have released := Rat.mul_le_mul_of_nonneg_right (feasible.released job mem)
    (@Rat.natCast_nonneg scales.time)
  rw [← suit.release] at released
  have := whole_le (Rat.le_trans Rat.natCast_nonneg released)
  exact ⟨le_whole released, by rw [Rat.natCast_add, suit.duration, ← length]; grind only⟩

theorem plainBound_sound {derive : Problem → Checked Int} {bound : Rat}
    (admitted : Admitted I objective) (plain : I.Plain) (sound : Sound derive)
    (ok : plainBound I objective derive = .ok bound) : IsLowerBound I objective bound := by
  intro s feasible
  simp only [plainBound, bind_ok, pure_ok] at ok
  obtain ⟨reduced, derived, rfl⟩ := ok
  have suit := @Scales.of_suit I objective admitted
  have positive := Rat.natCast_pos.2 (@Scales.of_cost_pos objective I.jobs)
  have sizes := admitted.page_size
  generalize Scales.of I.jobs = scales at *
  generalize Pages.of I.jobs = pages at *
  have rounded {job} (mem : job ∈ I.jobs) := rounded_end_le feasible plain mem (suit mem)
  have before {a b} (mem : a ∈ I.jobs) (h : s.stop a ≤ s.start b) :=
    le_whole (Rat.le_trans (rounded mem).2 (Rat.mul_le_mul_of_nonneg_right h Rat.natCast_nonneg))
  have long {job} (mem : job ∈ I.jobs) (h : 0 < scaled scales.time job.duration) :
    0 < job.duration :=
    (Rat.mul_pos_iff_of_pos_right (Rat.natCast_pos.2 (suit mem).time_pos)).1
      ((suit mem).duration ▸ Rat.natCast_pos.2 h)
  have lower := sound _ _ (Essence.wellFormed fun shares => ?pages) derived
  case pages =>
    obtain rfl : objective = .broadcast := of_decide_eq_true shares
    have named := (admitted.broadcast rfl).2
    simp only [List.forall_mem_map]
    exact ⟨rfl, fun a ha => ⟨rfl, fun b hb => by grind [Scales.task]⟩⟩
  have le := Essence.le_cost lower (fun job => whole (s.start job * scales.time))
    (fun _ mem => (rounded mem).1)
      (admitted.nodup.imp_of_mem fun {a b} ha hb differ la lb => ?apart)
  case apart =>
    have := feasible.one_machine ▸ feasible.on_machine a ha
    have := feasible.one_machine ▸ feasible.on_machine b hb
    exact (feasible.no_overlap a ha b hb differ ⟨long ha la, long hb lb, by omega⟩).imp (before ha)
      (.imp (before hb) (by grind [Schedule.Shared, Scales.task]))
  refine Rat.not_lt.1 fun cheap => Rat.not_le.2 ((Rat.lt_div_iff positive).1 cheap) ?_
  refine Rat.le_trans (Rat.intCast_le_intCast.2 le) (sumOver_le_sum fun job mem => ?_)
  exact (suit mem).cost_le _ (admitted.not_negative job mem).2.1
    (Rat.le_trans (feasible.released job mem) (feasible.forward job mem)) (rounded mem).2

end Minsum
