import Checker.Instances

/-! # Checking the workshop's rules on a schedule for one machine -/

namespace Minsum

variable (I : Instance) (s : Schedule)

/-- Check the setups of jobs in the order in which they run, from this state of the machine. -/
def checkSetups (family : Option String) (free : Rat) : List Job → Checked Unit
  | [] => pure ()
  | job :: rest => do
    require (I.setupTime family job ≤ workingTime I.breaks free (s.start job))
      s!"job '{job.name}' starts before its setup can be over"
    checkSetups job.family (s.stop job) rest

/-- `stopOf` gives the end of the job with a name. `lane` lists the jobs that need the machine. -/
def checkRules (stopOf : String → Rat) (lane : List Job) : Checked Unit := do
  requireAll I.jobs fun job => do
    let (start, stop) := (s.start job, s.stop job)
    require (job.fixedStart.all (start = ·)) s!"job '{job.name}' does not start at its fixed start"
    require (job.latestEnd.all (stop ≤ ·)) s!"job '{job.name}' ends after its latest end"
    requireAll job.after fun name =>
      require (stopOf name ≤ start) s!"job '{job.name}' starts before its predecessor '{name}' ends"
    require (job.unbroken ∨ job.duration = 0 → workingTime I.breaks start stop = stop - start)
      s!"job '{job.name}' runs across a break, but must not"
    require (0 < job.duration → I.now ≤ start)
      s!"job '{job.name}' starts before the machine is free"
  checkSetups I s I.currentFamily I.now lane

variable {I s}

private theorem checkSetups_sound {family : Option String} {free : Rat} {lane : List Job}
    (ok : checkSetups I s family free lane = .ok ()) (inTurn : lane.Pairwise s.Before) :
    (∀ b ∈ lane, (∀ a ∈ lane, ¬ s.Before a b) →
      I.setupTime family b ≤ workingTime I.breaks free (s.start b)) ∧
    ∀ a ∈ lane, ∀ b ∈ lane, s.Before a b → (∀ c ∈ lane, ¬ (s.Before a c ∧ s.Before c b)) →
      I.setupTime (some a.family) b ≤ workingTime I.breaks (s.stop a) (s.start b) := by
  induction lane generalizing family free with
  | nil => simp
  | cons job rest ih =>
    simp only [checkSetups, bind_ok, require_ok, exists_unit] at ok
    obtain ⟨isFirst, inTurn⟩ := List.pairwise_cons.1 inTurn
    obtain ⟨first, next⟩ := ih ok.2 inTurn
    have asymm {a b} (h : s.Before a b) (back : s.Before b a) : False := by
      have := h.2; have := back.2; grind
    simp only [List.forall_mem_cons]
    exact ⟨⟨fun _ => ok.1, fun b mem none => (none.1 (isFirst b mem)).elim⟩,
      ⟨fun h => (asymm h h).elim,
        fun b mem _ none => first b mem fun c hc h => none.2 c hc ⟨isFirst c hc, h⟩⟩,
      fun a ha => ⟨fun h => (asymm h (isFirst a ha)).elim,
        fun b hb h none => next a ha b hb h none.2⟩⟩

theorem checkRules_sound {stopOf : String → Rat} {lane : List Job}
    (ok : checkRules I s stopOf lane = .ok ()) (named : ∀ job, s.stop job = stopOf job.name)
    (members : ∀ job, job ∈ lane ↔ job ∈ I.jobs ∧ 0 < job.duration)
    (inTurn : lane.Pairwise s.Before) : KeepsRules I s := by
  simp only [checkRules, bind_ok, require_ok, requireAll_ok, exists_unit] at ok
  obtain ⟨each, setups⟩ := ok
  obtain ⟨first, next⟩ := checkSetups_sound setups inTurn
  exact {
    fixed_start := fun job mem time h => by simpa [h] using (each job mem).1
    latest_end := fun job mem time h => by simpa [h] using (each job mem).2.1
    predecessors := fun a _ b mem h => named a ▸ (each b mem).2.2.1 _ h
    unbroken := fun job mem => (each job mem).2.2.2.1
    from_now := fun job mem => (each job mem).2.2.2.2
    first_setup := fun b mem long none =>
      first b ((members b).2 ⟨mem, long⟩) fun a h => none a ((members a).1 h).1
    next_setup := fun a ha b hb h none => next a ((members a).2 ⟨ha, h.1.1⟩)
      b ((members b).2 ⟨hb, h.1.2.1⟩) h fun c hc => none c ((members c).1 hc).1 }

theorem Instance.Plain.keepsRules (plain : I.Plain)
    (times : ∀ job ∈ I.jobs, 0 ≤ s.start job ∧ s.start job ≤ s.stop job) : KeepsRules I s := by
  have setup family job (mem : job ∈ I.jobs) start stop :
      I.setupTime family job ≤ workingTime I.breaks start stop := by
    simpa [Instance.setupTime, plain.changeovers, plain.jobs job mem] using workingTime_nonneg ..
  have none := plain.jobs
  exact ⟨by grind, by grind, by grind,
    fun job mem _ => plain.breaks ▸ workingTime_nil (times job mem).2,
    fun job mem _ => plain.now ▸ (times job mem).1, fun b mem _ _ => setup _ b mem ..,
    fun _ _ b mem _ _ => setup _ b mem ..⟩

end Minsum
