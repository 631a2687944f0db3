import Checker.BusyTime.Heap
import Checker.BusyTime.Preemption
import Checker.Prices.Bill

/-!
# The witness `busy-time`

A job that runs in one piece ends half its duration after the mean of its moments. The weighted sum
of those means is least if the machine always runs the densest released job, with preemption.
-/

namespace Minsum.BusyTime

structure Progress where
  job : Nat
  task : Task
  left : Nat := task.duration
  /-- Twice the sum of the moments at which it has run. -/
  moments : Nat := 0

def Progress.isBefore (a b : Progress) : Bool :=
  let (own, other) := (a.task.weight * b.task.duration, b.task.weight * a.task.duration)
  if a.task.duration = 0 ∨ b.task.duration = 0 then density b.task ≤ density a.task
  else other < own || own == other && a.job ≤ b.job

/-- The weight times the end that a finished job's moments stand for, scaled and rounded down. -/
def Progress.value (scale : Nat) (job : Progress) : Nat :=
  scale * job.task.weight * (job.moments + job.task.duration * job.task.duration) /
    (2 * job.task.duration)

def Progress.ran (job : Progress) (now length : Nat) : Progress :=
  { job with left := job.left - length, moments := job.moments + length * (2 * now + length) }

/-- A job runs until it is finished or the next one is released. -/
def Progress.turn (job : Progress) (now : Nat) : List Progress → Nat
  | [] => job.left
  | next :: _ => min job.left (next.task.release - now)

/-- Add the values of the waiting jobs and of those to come, which are listed by rising release. -/
def simulate (scale : Nat) :
    (fuel now : Nat) → Heap Progress → List Progress → (sum : Nat) → Checked Nat
  | 0, _, _, _, _ => throw "the checker ran out of steps"
  | _, _, .empty, [], sum => pure sum
  | fuel + 1, now, .empty, next :: coming, sum =>
    simulate scale fuel (max now next.task.release) (.node 1 next .empty .empty) coming sum
  | fuel + 1, now, waiting@(.node rank top left right), coming, sum =>
    if let some next := coming.head?.filter (·.task.release ≤ now) then
      simulate scale fuel now
        (waiting.merge Progress.isBefore (.node 1 next .empty .empty)) coming.tail sum
    else
      let length := top.turn now coming
      let top := top.ran now length
      if top.left = 0 then
        simulate scale fuel (now + length)
          (left.merge Progress.isBefore right) coming (sum + top.value scale)
      else simulate scale fuel (now + length) (.node rank top left right) coming sum

def derive (p : Problem) : Checked Int := do
  require (p.isBroadcast = false ∧ p.isStep = false)
    "a witness of kind 'busy-time' says nothing about this objective"
  let scale := p.size + 1
  let jobs := p.jobs.map fun job => ({ job, task := p.task job } : Progress)
  let ends ← simulate scale (3 * scale) 0 .empty
    (jobs.mergeSort (·.task.release ≤ ·.task.release)) 0
  return divideUp (ends - scale * natSum p.jobs fun job => p.weight job * p.due job) scale

/-- Twice the job's value so far, exactly. -/
private def Progress.exact (job : Progress) : Rat :=
  density job.task * (job.moments + job.task.duration * job.task.duration)

/-- The jobs can be finished from `now` on, with exact values that add up to at most `most`. -/
private def Finishes (jobs : List Progress) (now : Nat) (most : Rat) : Prop :=
  Fits (jobs.flatMap fun job => List.replicate job.left job.task) now
    (most - (jobs.map (·.exact)).sum)

variable {jobs others : List Progress} {now : Nat} {most : Rat}

private theorem Finishes.perm (h : Finishes jobs now most) (same : jobs.Perm others) :
    Finishes others now most := by
  rw [Finishes, ← sum_perm (same.map _)]
  exact Fits.perm h (same.flatMap_right _)

private theorem Finishes.run {top : Progress} {coming : List Progress}
    (h : Finishes (top :: (jobs ++ coming)) now most)
    (densest : ∀ job ∈ jobs, density job.task ≤ density top.task)
    (sorted : coming.Pairwise (·.task.release ≤ ·.task.release)) :
    Finishes (top.ran now (top.turn now coming) :: (jobs ++ coming))
    (now + top.turn now coming) most := by
  have short : top.turn now coming ≤ top.left := by
    cases coming <;> simp [Progress.turn, Nat.min_le_left]
  have later : ∀ job ∈ coming, top.turn now coming ≤ job.task.release - now := by
    clear h densest short
    cases coming <;> grind [Progress.turn, List.pairwise_cons]
  generalize top.turn now coming = length at *
  by_cases idle : length = 0
  · simpa [idle, Progress.ran] using h
  rw [Finishes, List.flatMap_cons, ← Nat.add_sub_cancel' short, ← List.replicate_append_replicate,
    List.append_assoc] at h
  refine Fits.mono (h.run fun other mem released => ?_) ?_
  · simp only [List.mem_append, List.mem_flatMap, List.mem_replicate] at mem
    obtain ⟨-, rfl⟩ | ⟨job, waits | comes, -, rfl⟩ := mem
    · exact Rat.le_refl
    · exact densest job waits
    · have := later job comes; omega
  · simp only [List.map_cons, List.sum_cons, Progress.exact, Progress.ran, Rat.natCast_add]
    grind only

private theorem Finishes.drop {top : Progress} (h : Finishes (top :: jobs) now most)
    (done : top.left = 0) :
    Finishes jobs now (most - top.exact) := by
  rw [Finishes, List.flatMap_cons, done] at h
  exact Fits.mono h (by simp only [List.map_cons, List.sum_cons]; grind only)

private theorem density_mul {task : Task} (long : task.duration ≠ 0) :
    density task * task.duration = task.weight :=
  Rat.div_mul_cancel (by simpa)

private theorem compares (a b : Progress) :
    if a.isBefore b then density b.task ≤ density a.task else density a.task ≤ density b.task := by
  have le {a b : Task} (x : a.duration ≠ 0) (y : b.duration ≠ 0)
      (h : a.weight * b.duration ≤ b.weight * a.duration) : density a ≤ density b := by
    refine Rat.le_of_mul_le_mul_right ?_
      (Rat.natCast_pos.2 (Nat.pos_of_ne_zero (Nat.mul_ne_zero x y)))
    have := Rat.natCast_le_natCast.2 h
    simp only [Rat.natCast_mul, ← density_mul x, ← density_mul y] at this ⊢
    grind only
  have := @le a.task b.task
  have := @le b.task a.task
  clear le
  grind [Progress.isBefore]

private theorem value_le (scale : Nat) (job : Progress) :
    (2 * job.value scale : Rat) ≤ scale * job.exact := by
  by_cases long : job.task.duration = 0
  · simp [Progress.value, Progress.exact, density, long, Rat.div_def]
  refine Rat.le_of_mul_le_mul_right ?_ (Rat.natCast_pos.2 (Nat.pos_of_ne_zero long))
  have : job.value scale * _ ≤ _ := Nat.div_mul_le_self ..
  replace this := Rat.natCast_le_natCast.2 this
  simp only [Rat.natCast_mul, Rat.natCast_add, ← density_mul long, Progress.exact] at this ⊢
  grind only

private theorem simulate_le {scale fuel sum result : Nat} {waiting : Heap Progress}
    {coming : List Progress}
    (ok : simulate scale fuel now waiting coming sum = .ok result)
    (ordered : waiting.Ordered (density ·.task))
    (sorted : coming.Pairwise (·.task.release ≤ ·.task.release))
    (finishes : Finishes (waiting.toList ++ coming) now most) :
    (2 * result : Rat) ≤ 2 * sum + scale * most := by
  have single (job : Progress) : (Heap.node 1 job .empty .empty).Ordered (density ·.task) := by
    simp [Heap.Ordered, Heap.toList]
  fun_induction simulate generalizing most with
  | case1 => simp at ok
  | case2 =>
    have := Rat.mul_nonneg (@Rat.natCast_nonneg scale) (Fits.nonneg finishes)
    simp only [Heap.toList, List.append_nil, List.map_nil, List.sum_nil, pure_ok] at this ok
    grind only
  | case3 fuel now next coming sum ih =>
    refine ih ok (single next) sorted.of_cons ?_
    rw [Nat.max_def]
    split
    · exact Fits.wait finishes (by simp only [Heap.toList]; grind [List.pairwise_cons])
    · exact finishes
  | case4 fuel now rank top left right coming sum next found ih =>
    obtain ⟨rest, rfl⟩ := List.head?_eq_some_iff.1 (Option.filter_eq_some_iff.1 found).1
    refine ih ok (Heap.merge_ordered compares ordered (single next)) sorted.of_cons
      (finishes.perm ?_)
    simpa [Heap.toList] using ((Heap.merge_perm Progress.isBefore (.node rank top left right)
      (.node 1 next .empty .empty)).append_right rest).symm
  | case5 =>
    rename_i top done _ ih
    have le := ih (most := most - top.exact) ok
      (Heap.merge_ordered compares ordered.2.1 ordered.2.2) sorted <|
      ((finishes.run ordered.1 sorted).drop done).perm ((Heap.merge_perm ..).append_right _).symm
    have := value_le scale top
    rw [Rat.natCast_add] at le
    clear_value top
    clear ih ok finishes ordered sorted single
    grind only
  | case6 => rename_i ih; exact ih ok ordered sorted (finishes.run ordered.1 sorted)

theorem sound : Sound derive := by
  intro p bound wellFormed ok start valid
  simp only [derive, bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨⟨plain, ramp⟩, ends, ok, rfl⟩ := ok
  let weighted job : Int := p.weight job * (start job + p.duration job)
  have finishes : Finishes (p.jobs.map fun job => { job, task := p.task job }) 0
      (2 * sumOver p.jobs weighted) := by
    rw [Finishes, List.flatMap_map]
    refine (fits_of_valid valid plain).mono ?_
    have long job (mem : job ∈ p.jobs) :=
      Nat.ne_of_gt (wellFormed.duration_pos job (p.mem_jobs.1 mem))
    generalize p.jobs = jobs at long
    induction jobs with
    | nil => simp; grind only
    | cons job rest ih =>
      replace ih := ih fun a mem => long a (.tail _ mem)
      rw [List.map_cons, List.sum_cons, paid_inRow]
      simp only [List.map_cons, List.sum_cons, sumOver_cons, Progress.exact, weighted,
        Rat.intCast_add, Rat.intCast_mul, Rat.intCast_natCast, Problem.weight,
        ← density_mul (long job (.head _))] at ih ⊢
      grind only
  have le := simulate_le ok trivial
    ((List.pairwise_mergeSort (by grind) (by grind) _).imp of_decide_eq_true)
    (finishes.perm (List.mergeSort_perm ..).symm)
  have ended : (ends : Int) ≤ (p.size + 1 : Nat) * sumOver p.jobs weighted :=
    Rat.intCast_le_intCast.1 (by simp only [Rat.intCast_mul, Rat.intCast_natCast]; grind only)
  have costs : sumOver p.jobs (fun job => weighted job - (p.weight job * p.due job : Nat)) ≤
    p.total start :=
    sumOver_le fun job _ => by
      simp only [weighted, Problem.cost, ramp, Task.cost_ramp, Int.natCast_mul, ← Int.mul_sub]
      exact Int.mul_le_mul_of_nonneg_left (by simp only [Problem.due]; omega) (Int.natCast_nonneg _)
  rw [sumOver_sub, ← natSum_eq] at costs
  have := Int.mul_le_mul_of_nonneg_left costs (Int.natCast_nonneg (p.size + 1))
  exact divideUp_le (Nat.succ_pos _) (by rw [Int.mul_sub] at this; omega)

end Minsum.BusyTime
