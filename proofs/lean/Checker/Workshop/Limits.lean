import Checker.Workshop.Problem

/-!
# When each job can start and must end, given its predecessors and successors

Each limit is tightened job by job, and is true all the while. The order of the jobs only makes the
limits as tight as they can be, so nothing is proved about it.
-/

namespace Minsum.Workshop

variable (w : Workshop)

/-- The jobs, each after its predecessors, but for those that wait on a cycle. -/
def predecessorsFirst : List Nat := Id.run do
  let mut waits := w.rules.map (·.after.length)
  let mut successors := Array.replicate w.size #[]
  for job in w.jobs do
    for other in w.after job do
      successors := successors.modify other (·.push job)
  let mut order := (Array.range w.size).filter (waits[·]! = 0)
  for place in [0:w.size] do
    let some job := order[place]? | break
    for other in successors[job]! do
      waits := waits.modify other (· - 1)
      if waits[other]! = 0 then order := order.push other
  return order.toList

/-- The clock time before which each job cannot start. -/
def ready : Array Nat :=
  w.predecessorsFirst.foldl (init := Array.replicate w.size 0) fun ready job =>
    ready.setIfInBounds job <| max (max (w.release job) ((w.rulesOf job).fixedStart.getD 0)) <|
      maxOver (w.after job) fun other => ready.getD other 0 + w.duration other

/-- The earlier of a limit, if there is one, and a time. -/
def sooner (limit : Option Int) (time : Int) : Option Int := some (limit.elim time (min time))

@[inline] def isInTime (limit : Option Int) (stop : Nat) : Bool :=
  limit.all fun time : Int => stop ≤ time

theorem isInTime_iff {limit : Option Int} {stop : Nat} :
    isInTime limit stop ↔ ∀ time ∈ limit, stop ≤ time := by
  cases limit <;> simp [isInTime]

/-- The job's latest end on the clock. A fixed start allows just one end, or none: then -1. -/
def deadline (ready : Array Nat) (job : Nat) : Option Int :=
  let latest := (w.rulesOf job).latestEnd.map Int.ofNat
  match (w.rulesOf job).fixedStart with
  | none => latest
  | some start => sooner latest <|
    if start < ready.getD job 0 ∨ 0 < w.duration job ∧ start < w.now then -1
    else if (w.rulesOf job).unbroken then (start + w.duration job : Nat) else w.stop job start

/-- The same in working time. -/
def workDeadline (ready : Array Nat) (job : Nat) : Option Int :=
  (w.deadline ready job).map fun time => if time < 0 then time else w.worked time.toNat

/-- Each job's latest end in working time, early enough for its successors too. -/
def closes (ready : Array Nat) : Array (Option Int) :=
  w.predecessorsFirst.reverse.foldl (init := (Array.range w.size).map (w.workDeadline ready))
    fun closes job =>
      match closes.getD job none with
      | none => closes
      | some time => (w.after job).foldl (init := closes) fun closes other =>
        closes.modify other (sooner · (time - w.duration job))

/-- When a job that may start at the working time `start` ends, in working time. -/
def finish (job start : Nat) : Nat :=
  (if (w.rulesOf job).unbroken then w.calendar.room (w.duration job) start else start) +
    w.duration job

theorem le_finish (job start : Nat) : start + w.duration job ≤ w.finish job start := by
  have := w.calendar.room_spec (w.duration job) start
  grind [finish]

theorem finish_mono (job : Nat) {a b : Nat} (h : a ≤ b) : w.finish job a ≤ w.finish job b := by
  have := w.calendar.room_mono (w.duration job) h
  grind [finish]

variable {w} {start : Nat → Nat} {lane : List Nat} {job : Nat}

theorem Keeps.finish_le (keeps : w.Keeps start job) {time : Nat} (h : time ≤ w.worked (start job)) :
    w.finish job time ≤ w.worked (start job) + w.duration job := by
  have := fun unbroken => w.calendar.room_le h (keeps.unbroken unbroken)
  grind [finish]

theorem Valid.ready_le (valid : w.Valid start lane) (job : Nat) :
    w.ready.getD job 0 ≤ start job := by
  suffices w.ready.size = w.size ∧ ∀ job, w.ready.getD job 0 ≤ start job from this.2 job
  refine List.foldlRecOn (motive := fun ready : Array Nat =>
    ready.size = w.size ∧ ∀ job, ready.getD job 0 ≤ start job) _ _ (by simp; grind) ?_
  rintro ready ⟨size, ih⟩ job -
  refine ⟨by simpa, fun other => ?_⟩
  by_cases same : job = other ∧ job < w.size
  · obtain ⟨rfl, known⟩ := same
    have keeps := valid.keeps job known
    rw [Array.getD_eq_getD_getElem?, Array.getElem?_setIfInBounds_self_of_lt (size ▸ known)]
    refine Nat.max_le.2 ⟨Nat.max_le.2 ⟨keeps.released, ?_⟩, maxOver_le_iff.2 fun other mem => ?_⟩
    · have := keeps.fixed_start
      cases fixed : (w.rulesOf job).fixedStart <;> simp [fixed] at this ⊢; omega
    · have := keeps.predecessors other mem
      have := w.le_stop other (start other)
      have := ih other
      omega
  · have := ih other
    rw [Array.getD_eq_getD_getElem?] at this ⊢
    rw [Array.getElem?_setIfInBounds]
    split
    · rw [if_neg (by omega)]; exact Nat.zero_le _
    · exact this

theorem le_sooner {limit : Option Int} {time value : Int} (old : ∀ t ∈ limit, value ≤ t)
    (new : value ≤ time) : ∀ t ∈ sooner limit time, value ≤ t := by
  cases limit <;> simp_all [sooner, Int.le_min]

theorem Valid.le_deadline (valid : w.Valid start lane) (known : job < w.size) :
    ∀ time ∈ w.deadline w.ready job, w.stop job (start job) ≤ time := by
  have keeps := valid.keeps job known
  have latest :
      ∀ time ∈ (w.rulesOf job).latestEnd.map Int.ofNat, w.stop job (start job) ≤ time := by
    simpa using keeps.latest_end
  unfold deadline
  split
  · exact latest
  · obtain rfl := keeps.fixed_start _ ‹_›
    have := valid.ready_le job
    have := keeps.from_now
    refine le_sooner latest ?_
    rw [if_neg (by omega)]
    split
    · have := w.calendar.endOf_le.2 (Nat.le_of_eq (keeps.unbroken ‹_›).symm)
      unfold stop; split <;> omega
    · omega

theorem Valid.le_workDeadline (valid : w.Valid start lane) (known : job < w.size) :
    ∀ time ∈ w.workDeadline w.ready job, (w.worked (start job) + w.duration job : Nat) ≤ time := by
  intro _ mem
  obtain ⟨time, stated, rfl⟩ := Option.map_eq_some_iff.1 mem
  have := valid.le_deadline known time stated
  rw [if_neg (by omega), ← worked_stop]
  exact Int.ofNat_le.2 (w.calendar.worked_mono (by omega))

theorem Valid.le_closes (valid : w.Valid start lane) (job : Nat) :
    ∀ time ∈ (w.closes w.ready).getD job none,
      (w.worked (start job) + w.duration job : Nat) ≤ time := by
  let Holds (closes : Array (Option Int)) := ∀ job, ∀ time ∈ closes.getD job none,
    job < w.size ∧ (w.worked (start job) + w.duration job : Nat) ≤ time
  suffices Holds (w.closes w.ready) from fun time mem => (this job time mem).2
  refine List.foldlRecOn (motive := Holds) _ _ (fun job time mem => ?_) fun closes holds job _ => ?_
  · by_cases known : job < w.size
    · exact ⟨known, valid.le_workDeadline known time (by simpa [known] using mem)⟩
    · simp [known] at mem
  split
  · exact holds
  rename_i time stated
  obtain ⟨known, le⟩ := holds job time stated
  refine List.foldlRecOn (motive := Holds) _ _ holds fun closes holds other before k limit mem => ?_
  obtain ⟨inside, ends⟩ := (valid.keeps job known).predecessors other before
  have ends : w.worked _ ≤ w.worked _ := w.calendar.worked_mono ends
  rw [worked_stop] at ends
  by_cases same : other = k ∧ k < closes.size
  · obtain ⟨rfl, bound⟩ := same
    exact ⟨inside, le_sooner (time := time - w.duration job) (fun t h => (holds other t h).2)
      (by omega) limit (by simpa [bound, Array.getElem_modify] using mem)⟩
  · exact holds k limit (by simp only [Array.getD_eq_getD_getElem?] at mem ⊢; grind)

end Minsum.Workshop
