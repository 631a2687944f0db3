import Checker.Neighbours.Sweep

/-! # The sweep keeps every beginning of a settled order -/

namespace Minsum

/-- The pair rule may count from the first job's start, since a swap then has no more room. -/
theorem Problem.allowed_from_start (p : Problem) {free first second : Nat}
    (allowed : p.isRuledOut free first second = false) :
    p.isRuledOut (max free (p.release first)) first second = false := by
  have same : p.runEnd (max free (p.release first)) first = p.runEnd free first := by
    simp [runEnd]
  have middle : p.runEnd free second ≤ p.runEnd (max free (p.release first)) second := by
    unfold runEnd; omega
  have stop : p.runEnd (p.runEnd free second) first ≤
      p.runEnd (p.runEnd (max free (p.release first)) second) first := by unfold runEnd; omega
  have := p.cost_mono second middle
  have := p.cost_mono first stop
  grind [isRuledOut, runEnd, cost]

namespace Neighbours.Sweep

variable (sweep : Sweep) (p : Problem)

/-- The layer at `free` counts at least this gain for the jobs `done`, and lets `rest` go on. -/
inductive Keeps (done : List Nat) (free gain : Nat) (rest : List Nat) : Prop
  | empty : free = 0 → gain ≤ sweep.emptyGain → Keeps done free gain rest
  | unwatched : gain ≤ (sweep.layer p free).unwatched → Keeps done free gain rest
  | watched : ∀ run ∈ (sweep.layer p free).runs,
    (∀ next ∈ rest.head?, p.isRuledOut run.start run.job next = false) →
    (∀ column, Covers sweep.registers done free column → gain ≤ run.gain column) →
    Keeps done free gain rest

variable {sweep p} {done rest : List Nat} {free gain job : Nat}

theorem Keeps.le_best (keeps : sweep.Keeps p done free gain rest) {time : Nat} (h : free ≤ time) :
    gain ≤ (sweep.layer p time).best := by
  refine Nat.le_trans ?_ (best_mono h)
  cases keeps with
  | empty zero le => exact zero ▸ Nat.le_trans le best_zero
  | unwatched le => exact Nat.le_trans le (unwatched_le_best free)
  | watched run mem _ le => exact Nat.le_trans (le _ (covers_full ..)) (run_le_best mem)

/-- A job that does not start at its release starts just when the last one ends. -/
private theorem Keeps.le_entry (keeps : sweep.Keeps p done free gain (job :: rest))
    {start column : Nat} (starts : start = max free (p.release job))
    (covers : Covers sweep.registers done start column) :
    let before := sweep.layer p start
    gain ≤ max (if start = p.release job then before.best else before.unwatched)
      (maxOver (before.runs.filter fun last => !p.isRuledOut last.start last.job job)
        (·.gain column)) := by
  intro before
  split
  · exact Nat.le_trans (keeps.le_best (by omega)) (Nat.le_max_left ..)
  obtain rfl : start = free := by omega
  cases keeps with
  | empty => omega
  | unwatched le => exact Nat.le_trans le (Nat.le_max_left ..)
  | watched run mem allowed le =>
    refine Nat.le_trans (le _ covers) (Nat.le_trans ?_ (Nat.le_max_right ..))
    exact le_maxOver (Run.gain · column) (by simp [before, mem, allowed job rfl])

theorem Keeps.step (keeps : sweep.Keeps p done free gain (job :: rest)) (known : job < p.size)
    (long : 0 < p.duration job) (fresh : job ∉ done) (settled : p.Settled free (job :: rest)) :
    let stop := p.runEnd free job
    sweep.Keeps p (job :: done) stop (sweep.extend p gain job stop) rest := by
  intro stop
  have starts : stop - p.duration job = max free (p.release job) := Nat.add_sub_cancel ..
  have runs : isRun p job stop := by simp [isRun, stop, Problem.runEnd]; omega
  have earlier := layersBefore_get (sweep := sweep) (p := p)
    (show stop - p.duration job < stop by grind [Problem.runEnd])
  by_cases isWatched : job ∈ sweep.watched.getD stop []
  · refine .watched _ (List.mem_map_of_mem (List.mem_filter.2 ⟨isWatched, runs⟩))
      (fun next mem => ?_) fun column covers => ?_
    · simpa only [watchedRun, starts] using p.allowed_from_start (settled.1 next mem)
    · have := keeps.le_entry starts (Passage.source_covers covers fresh _)
      rw [watchedRun, Run.gain_ofFn covers.inside, if_pos (Passage.reaches_of_covers covers _),
        earlier]
      exact extend_mono this
  · refine .unwatched (Nat.le_trans ?_ (le_maxWhere known (by simpa using isWatched)))
    rw [if_pos runs, earlier]
    exact extend_mono (keeps.le_best (by omega))

/-- Jobs that end after the horizon cost no less than their credits. -/
private theorem credits_le {horizon : Nat}
    (capped : ∀ job ∈ rest, sweep.credit job ≤ sweep.scale * p.cost job (horizon + 1))
    (late : ∀ next ∈ rest.head?, horizon < p.runEnd free next) :
    sumOver rest (sweep.credit ·) ≤ (sweep.scale * p.orderCost free rest : Nat) := by
  induction rest generalizing free with
  | nil => simp [Problem.orderCost]
  | cons job rest ih =>
    obtain ⟨own, capped⟩ := List.forall_mem_cons.1 capped
    have late := late job rfl
    have := Nat.mul_le_mul_left sweep.scale (p.cost_mono job late)
    have := @ih (p.runEnd free job) capped (by grind [Problem.runEnd])
    simp only [sumOver_cons, Problem.orderCost, Nat.mul_add, Nat.succ_eq_add_one] at *
    omega

/-- The whole order gains no more than the best walk that ends by the horizon. -/
theorem Keeps.gain_le (wellFormed : p.WellFormed) {horizon : Nat}
    (keeps : sweep.Keeps p done free gain rest) (within : free ≤ horizon)
    (known : ∀ job ∈ rest, job < p.size ∧ job ∉ done) (once : rest.Nodup)
    (settled : p.Settled free rest)
    (capped : ∀ job ∈ rest, sweep.credit job ≤ sweep.scale * p.cost job (horizon + 1)) :
    gain + sumOver rest (sweep.credit ·) ≤
      (sweep.layer p horizon).best + (sweep.scale * p.orderCost free rest : Nat) := by
  induction rest generalizing done free gain with
  | nil => simpa [Problem.orderCost] using keeps.le_best within
  | cons job rest ih =>
    by_cases late : horizon < p.runEnd free job
    · have := credits_le (free := free) capped (by simpa)
      have := keeps.le_best within
      omega
    · obtain ⟨own, fresh⟩ := known job List.mem_cons_self
      have := ih (keeps.step own (wellFormed.duration_pos job own) fresh settled) (by omega)
        (by grind) once.of_cons settled.2 fun job mem => capped job (.tail _ mem)
      simp only [sumOver_cons, Problem.orderCost, Nat.mul_add, extend] at this ⊢
      omega

end Neighbours.Sweep

end Minsum
