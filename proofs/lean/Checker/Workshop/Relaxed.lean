import Checker.Essence
import Checker.Workshop.Limits

/-!
# The witness `relaxed`

Count in working time, and lengthen each job by the least setup that it can have. Any schedule is
then one of those plain jobs, and no dearer.
-/

namespace Minsum.Workshop.Relaxed

variable (w : Workshop)

/-- The first family, and those of two or more jobs that take time. -/
def sharedFamilies : Std.HashSet Nat :=
  let runs := w.jobs.filter (0 < w.duration ·)
  let lastOf := Std.HashMap.ofList (runs.map fun job => (w.family job, job))
  .ofList (w.firstFamily :: (runs.filter fun job => lastOf[w.family job]? != some job).map w.family)

def leastChangeover (family : Nat) : Nat :=
  if w.changeovers = #[] then 0
  else minOver ((List.range w.families).filter (· ≠ family)) (w.changeover · family)

def leastSetup (shared : Std.HashSet Nat) (job : Nat) : Nat :=
  if w.duration job = 0 ∨ w.family job ∈ shared then 0
  else (w.rulesOf job).setup + leastChangeover w (w.family job)

/-- The plain job. With `isHard` it pays 1 for missing its deadline, as it must if that is
negative. -/
def task (ready : Array Nat) (isHard : Bool) (job setup : Nat) : Task :=
  let opens := w.worked (ready.getD job 0)
  let release := if w.duration job = 0 then opens else max (opens - setup) (w.worked w.now)
  let duration := setup + w.duration job
  if !isHard then { release, duration, weight := w.weight job, due := w.worked (w.due job) } else
  match w.workDeadline ready job with
  | none => { release, duration, weight := 0, due := 0 }
  | some (.ofNat due) => { release, duration, weight := 1, due }
  | some (.negSucc _) => { release, duration := duration + 1, weight := 1, due := 0 }

def derive (isHard : Bool) (inner : Problem → Checked Int) (w : Workshop) : Checked Int := do
  let (ready, shared) := (w.ready, sharedFamilies w)
  let tasks := w.jobs.map fun job => task w ready isHard job (leastSetup w shared job)
  let essence := Essence.of tasks (isHard || w.isStep) false
  let bound := essence.fixedCost + essence.costUnit * (← inner essence.problem)
  return if isHard then min 1 bound else bound

variable {w} {start : Nat → Nat} {lane : List Nat} {family free job : Nat}

private theorem leastSetup_le {shared : Std.HashSet Nat} (known : family < w.families)
    (differ : w.family job ∉ shared → family ≠ w.family job) :
    leastSetup w shared job ≤ w.setupTime family job := by
  unfold leastSetup
  split
  · exact Nat.zero_le _
  replace differ := differ (not_or.1 ‹_›).2
  rw [setupTime, if_neg differ, Nat.add_le_add_iff_left, leastChangeover]
  split
  · exact Nat.zero_le _
  · exact minOver_le (w.changeover · _) (by simp [known, differ])

private theorem alone {other : Nat} (own : job < w.size ∧ 0 < w.duration job)
    (runs : other < w.size ∧ 0 < w.duration other) (isAlone : w.family job ∉ sharedFamilies w)
    (same : w.family other = w.family job) : other = job := by
  simp only [sharedFamilies, Std.HashSet.mem_ofList, List.contains_iff_mem, List.mem_cons,
    List.mem_map, List.mem_filter, not_or, not_exists] at isAlone
  generalize (Std.HashMap.ofList _ : Std.HashMap Nat Nat) = lastOf at isAlone
  have first := isAlone.2 job
  have second := isAlone.2 other
  simp [own, runs, same] at first second
  exact Option.some.inj (second.symm.trans first)

/-- Each job's least setup fits between it and whatever runs before. -/
private theorem setups_fit (inTurn : w.InTurn start family free lane) (once : lane.Nodup)
    (runs : ∀ job ∈ lane, job < w.size ∧ 0 < w.duration job) (known : family < w.families)
    (differ : ∀ job ∈ lane, w.family job ∉ sharedFamilies w → family ≠ w.family job) :
    (∀ job ∈ lane, free + leastSetup w (sharedFamilies w) job ≤ w.worked (start job)) ∧
      lane.Pairwise fun a b =>
        w.worked (start a) + w.duration a + leastSetup w (sharedFamilies w) b ≤
          w.worked (start b) := by
  induction lane generalizing family free with
  | nil => simp
  | cons job rest ih =>
    rw [List.forall_mem_cons] at runs differ ⊢
    have := le_maxOver w.family (w.mem_jobs.2 runs.1.1)
    obtain ⟨later, apart⟩ := ih inTurn.2 once.of_cons runs.2 (by unfold families; omega)
      fun other mem isAlone same =>
        (List.nodup_cons.1 once).1 (alone (runs.2 _ mem) runs.1 isAlone same ▸ mem)
    have := leastSetup_le known differ.1
    have := inTurn.1
    exact ⟨⟨by omega, fun other mem => by have := later other mem; omega⟩, .cons later apart⟩

private theorem cost_worked_le (job : Task) (isStep : Bool) (release duration stop : Nat) :
    Task.cost { release, duration, weight := job.weight, due := w.worked job.due } isStep
      (w.worked stop) ≤ job.cost isStep stop := by
  have late := w.calendar.worked_sub_le job.due stop
  have := Nat.mul_le_mul_left job.weight late
  simp only [Task.cost, worked]
  split
  · exact Nat.zero_le _
  · rw [if_neg (c := stop ≤ job.due) (by omega)]; split <;> omega

private theorem task_fits (valid : w.Valid start lane) (known : job < w.size) (isHard : Bool)
    {setup : Nat} (fits :
      if w.duration job = 0 then setup = 0 else w.worked w.now + setup ≤ w.worked (start job)) :
    let plain := task w w.ready isHard job setup
    plain.release ≤ w.worked (start job) - setup ∧ plain.duration = setup + w.duration job ∧
      plain.cost (isHard || w.isStep) (w.worked (start job) + w.duration job) ≤
        if isHard then 0 else w.cost job (w.stop job (start job)) := by
  have ready : w.worked _ ≤ w.worked _ := w.calendar.worked_mono (valid.ready_le job)
  have released : (if w.duration job = 0 then w.worked (w.ready.getD job 0)
      else max (w.worked (w.ready.getD job 0) - setup) (w.worked w.now)) ≤
        w.worked (start job) - setup := by
    split at fits <;> simp only [*, if_true, if_false] <;> omega
  have inTime := valid.le_workDeadline known
  cases isHard with
  | false => exact ⟨released, rfl, w.worked_stop .. ▸ cost_worked_le ..⟩
  | true =>
    simp only [task, Bool.not_true, Bool.false_eq_true, if_false]
    split
    · exact ⟨released, rfl, by simp [Task.cost]⟩
    · exact ⟨released, rfl, Nat.le_of_eq (if_pos (Int.ofNat_le.1 (inTime _ ‹_›)))⟩
    · have := inTime _ ‹_›; omega

theorem sound {inner : Problem → Checked Int} (isHard : Bool) (sound : Minsum.Sound inner) :
    Sound (derive isHard inner) := by
  intro w _ ok start lane valid
  simp only [derive, bind_ok, pure_ok] at ok
  obtain ⟨bound, derived, rfl⟩ := ok
  obtain ⟨begun, apart⟩ := setups_fit valid.in_turn valid.lane_nodup (fun _ => (valid.mem_lane _).1)
    (by unfold families; omega) fun job _ isAlone same => isAlone (by simp [sharedFamilies, same])
  have fits {job} (mem : job ∈ w.jobs) :
      if w.duration job = 0 then leastSetup w (sharedFamilies w) job = 0
      else w.worked w.now + leastSetup w (sharedFamilies w) job ≤ w.worked (start job) := by
    split
    · exact if_pos (.inl ‹_›)
    · exact begun job ((valid.mem_lane job).2 ⟨w.mem_jobs.1 mem, by omega⟩)
  have plain {job} (mem : job ∈ w.jobs) := task_fits valid (w.mem_jobs.1 mem) isHard (fits mem)
  generalize leastSetup w (sharedFamilies w) = setup at *
  have ends {job} (mem : job ∈ w.jobs) : w.worked (start job) - setup job +
      (task w w.ready isHard job (setup job)).duration = w.worked (start job) + w.duration job := by
    have := fits mem; have := (plain mem).2.1; grind only
  have runs {job} (mem : job ∈ w.jobs)
      (long : 0 < (task w w.ready isHard job (setup job)).duration) : job ∈ lane :=
    (valid.mem_lane job).2
      ⟨w.mem_jobs.1 mem, by have := fits mem; have := (plain mem).2.1; grind only⟩
  have le := Essence.le_cost (sound _ _ (Essence.wellFormed (isBroadcast := false) nofun) derived)
    (fun job => w.worked (start job) - setup job) (fun _ mem => (plain mem).1)
    (w.jobs_nodup.imp_of_mem fun {a b} ha hb differ la lb => by
      have := either_of_pairwise apart (runs ha la) (runs hb lb) differ
      simp only [Task.Apart, ends ha, ends hb, Bool.false_eq_true, false_and, or_false]
      omega)
  replace le :=
    Int.le_trans le (sumOver_le fun job mem => Int.ofNat_le.2 (ends mem ▸ (plain mem).2.2))
  cases isHard with
  | false => exact le
  | true =>
    exact Int.le_trans (Int.min_le_right ..)
      (Int.le_trans (by simpa using le) (w.total_nonneg start))

end Minsum.Workshop.Relaxed
