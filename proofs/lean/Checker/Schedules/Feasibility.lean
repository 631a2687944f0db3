import Checker.Schedules.Listing
import Checker.Schedules.Rules

/-! # The schedule check: is it feasible, and what does it cost? -/

namespace Minsum

variable (I : Instance) (objective : Objective)

/-- A job with its run. -/
abbrev Placed := Job × Run

/-- `b` runs on a later machine than `a`, or after it, or shares its broadcast. -/
def follows (a b : Placed) : Bool :=
  a.2.machine < b.2.machine || a.2.machine == b.2.machine && (a.2.stop ≤ b.2.start ||
    objective = .broadcast && a.1.page == b.1.page && a.2.start == b.2.start &&
      a.2.stop == b.2.stop)

def checkRun (listing : Listing) (job : Job) (run : Run) : Checked Unit := do
  require (run.name = if objective = .broadcast then job.page.getD "" else job.name)
    s!"job '{job.name}' is missing from the schedule"
  require (run.machine < listing.machines) s!"job '{job.name}' runs on a machine that is not there"
  require (job.release ≤ run.start) s!"job '{job.name}' starts before its release date"
  let worked := workingTime I.breaks run.start run.stop
  require (run.start ≤ run.stop ∧ worked * listing.speed = job.duration)
    s!"job '{job.name}' does not run for its duration"

/-- Return the cost of a feasible schedule, and reject any other. -/
def checkSchedule (listing : Listing) : Checked Rat := do
  let index := listing.index
  let s := listing.schedule index objective
  require (0 < listing.speed ∧ 0 < listing.machines)
    "a schedule's speed and machines must be positive"
  requireAll I.jobs fun job => do
    let found := listing.runOf index objective job
    require found.isSome s!"job '{job.name}' is missing from the schedule"
    checkRun I objective listing job (found.getD default)
  require (objective ≠ .broadcast → listing.runs.size = I.jobs.length)
    "the schedule runs a job twice, or one that is not among the jobs"
  (if objective = .broadcast then listing.checkBroadcasts I else pure ())
  let lanes := ((I.jobs.filter (0 < ·.duration)).map fun job =>
    (job, (listing.runOf index objective job).getD default)).mergeSort (·.2.isBefore ·.2)
  let clash := firstClash (follows objective) lanes
  require (clash = none) s!"job '{clash.get!.2.1.name}' starts while '{clash.get!.1.1.name}' runs"
  if I.hasRules then
    require (listing.speed = 1 ∧ listing.machines = 1)
      "a workshop's rules are for one machine of speed 1"
    checkRules I s (fun name => ((listing.named index name).getD default).stop) (lanes.map (·.1))
  return cost I objective s

variable {I objective}

/-- `follows`, as a statement about a schedule. -/
private def Follows (objective : Objective) (s : Schedule) (a b : Job) : Prop :=
  s.machine a < s.machine b ∨ s.machine a = s.machine b ∧ (s.stop a ≤ s.start b ∨
    objective = .broadcast ∧ a.page = b.page ∧ s.start a = s.start b ∧ s.stop a = s.stop b)

private theorem lanes_follow {listing : Listing} {index : Listing.Index} {lanes : List Placed}
    {jobs : List Job}
    (same : lanes.Perm
      (jobs.map fun job => (job, (listing.runOf index objective job).getD default)))
    (forward : ∀ job ∈ jobs, (listing.schedule index objective).start job ≤
      (listing.schedule index objective).stop job)
    (clear : firstClash (follows objective) lanes = none) :
    (∀ job, job ∈ lanes.map (·.1) ↔ job ∈ jobs) ∧
      (lanes.map (·.1)).Pairwise (Follows objective (listing.schedule index objective)) := by
  have placed {a} (mem : a ∈ lanes) := List.mem_map.1 (same.subset mem)
  refine ⟨fun job => by simp [(same.map _).mem_iff], List.pairwise_map.2 ?_⟩
  refine (pairwise_of_firstClash (fun a b mem c => ?_) clear).imp_of_mem fun {a b} ha hb => ?_
  · have : b.2.start ≤ b.2.stop := by
      obtain ⟨job, known, rfl⟩ := placed mem
      exact forward job known
    simp only [follows, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq, beq_iff_eq]
    grind
  · obtain ⟨a, -, rfl⟩ := placed ha
    obtain ⟨b, -, rfl⟩ := placed hb
    simp [follows, Follows, Listing.schedule, and_assoc]

theorem checkSchedule_sound {listing : Listing} {value : Rat} (admitted : Admitted I objective)
    (ok : checkSchedule I objective listing = .ok value) :
    ∃ s, listing.Holds I objective s ∧ Feasible I objective s ∧ cost I objective s = value := by
  simp only [checkSchedule, checkRun, bind_ok, require_ok, requireAll_ok, exists_unit] at ok
  generalize listing.index = index at ok
  obtain ⟨⟨speed, -⟩, each, count, -, clear, ok⟩ := ok
  let s := listing.schedule index objective
  have forward job mem : s.start job ≤ s.stop job := (each job mem).2.2.2.2.1
  have length job mem : workingTime I.breaks (s.start job) (s.stop job) * listing.speed =
    job.duration := (each job mem).2.2.2.2.2
  have released job mem : job.release ≤ s.start job := (each job mem).2.2.2.1
  have onMachine job mem : s.machine job < listing.machines := (each job mem).2.2.1
  obtain ⟨members, inTurn⟩ := lanes_follow (List.mergeSort_perm ..)
    (fun job mem => forward job (List.mem_filter.1 mem).1) clear
  generalize List.map Prod.fst _ = lane at members inTurn ok
  simp only [List.mem_filter, decide_eq_true_eq] at members
  change lane.Pairwise (Follows objective s) at inTurn
  have rules : KeepsRules I s ∧ cost I objective s = value := by
    split at ok <;> simp only [bind_ok, require_ok, exists_unit, pure_ok] at ok
    · have jobs : objective ≠ .broadcast := by have := admitted.broadcast; grind
      refine ⟨checkRules_sound ok.2.1 (by simp [s, Listing.schedule, Listing.runOf, jobs]) members
        (inTurn.imp_of_mem fun {a b} ha hb h => ?_), ok.2.2⟩
      rw [members] at ha hb
      have := onMachine a ha.1; have := onMachine b hb.1; have := ok.1.2
      have : s.start a < s.stop a := Rat.not_le.1 fun empty => by
        have := length a ha.1
        rw [workingTime.eq_def, if_pos empty] at this
        grind
      exact ⟨⟨ha.2, hb.2, by omega⟩, by unfold Follows at h; grind only⟩
    · exact ⟨(Instance.plain (by simp [*])).keepsRules fun job mem =>
        ⟨Rat.le_trans (admitted.not_negative job mem).2.1 (released job mem), forward job mem⟩, ok⟩
  refine ⟨s, ⟨rfl, rfl, ?_⟩, ⟨speed, onMachine, released, forward, length, ?_, rules.1⟩, rules.2⟩
  · have listed job (mem : job ∈ I.jobs) (needed : objective = .broadcast → 0 < job.duration) :
        ⟨if objective = .broadcast then job.page.getD "" else job.name,
          s.machine job, s.start job, s.stop job⟩ ∈ listing.runs := by
      obtain ⟨run, found⟩ := Option.isSome_iff_exists.1 (each job mem).1
      simpa [← (each job mem).2.1, s, Listing.schedule, found] using Listing.runOf_mem found needed
    split <;> rename_i kind
    · exact fun job mem long => by simpa [kind] using listed job mem fun _ => long
    · exact ⟨count kind, fun job mem => by simpa [kind] using listed job mem (absurd · kind)⟩
  · intro a ha b hb differ ⟨longA, longB, machine⟩
    have either := either_of_pairwise inTurn ((members a).2 ⟨ha, longA⟩)
      ((members b).2 ⟨hb, longB⟩) differ
    have paged (kind : objective = .broadcast) := (admitted.broadcast kind).2 a ha
    simp only [Follows, Schedule.Shared] at either ⊢
    clear each ok clear
    grind only

end Minsum
