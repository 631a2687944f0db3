import Checker.Basic.Loops
import Checker.Instances

/-!
# Schedules as a certificate lists them

The searches here need no proof, because `Checker.Schedules.Feasibility` checks what they find.
-/

namespace Minsum

/-- One run of the job with this name, or one broadcast of the page. -/
structure Run where
  name : String
  machine : Nat
  start : Rat
  stop : Rat
  deriving Inhabited

structure Listing where
  speed : Rat
  machines : Nat
  runs : Array Run

/-- The listing holds the schedule `s`. A request for a page of size 0 needs no broadcast. -/
def Listing.Holds (listing : Listing) (I : Instance) (objective : Objective)
    (s : Schedule) : Prop :=
  s.speed = listing.speed ∧ s.machines = listing.machines ∧
    if objective = .broadcast then
      ∀ job ∈ I.jobs, 0 < job.duration →
        ⟨job.page.getD "", s.machine job, s.start job, s.stop job⟩ ∈ listing.runs
    else listing.runs.size = I.jobs.length ∧
      ∀ job ∈ I.jobs, ⟨job.name, s.machine job, s.start job, s.stop job⟩ ∈ listing.runs

def Run.isBefore (a b : Run) : Bool :=
  a.machine < b.machine || a.machine == b.machine && a.start ≤ b.start

namespace Listing

/-- For each name, the positions of its runs by rising start. -/
abbrev Index := Std.HashMap String (Array Nat)

def index (listing : Listing) : Index :=
  let byStart := (List.range listing.runs.size).mergeSort
    (listing.runs[·]!.start ≤ listing.runs[·]!.start)
  byStart.foldl (init := {}) fun index place =>
    index.alter listing.runs[place]!.name fun places => (places.getD #[]).push place

variable (listing : Listing) (index : Index)

def named (name : String) : Option Run := do listing.runs[← (← index[name]?)[0]?]?

/-- The first broadcast of the request's page that starts no earlier than its release. -/
def serving (job : Job) : Option Run := do
  let places ← index[job.page.getD ""]?
  let first := bisect (job.release ≤ listing.runs[places[·]!]!.start) 0 places.size
  listing.runs[← places[first]?]?

def runOf (objective : Objective) (job : Job) : Option Run :=
  if objective ≠ .broadcast then listing.named index job.name
  else if 0 < job.duration then listing.serving index job
  else some ⟨job.page.getD "", 0, job.release, job.release⟩

def schedule (objective : Objective) : Schedule where
  start job := ((listing.runOf index objective job).getD default).start
  stop job := ((listing.runOf index objective job).getD default).stop
  machine job := ((listing.runOf index objective job).getD default).machine
  machines := listing.machines
  speed := listing.speed

/-- Broadcasts that serve no request play no part in the theorem, but must make sense too. -/
def checkBroadcasts (I : Instance) : Checked Unit := do
  let pages := Pages.of I.jobs
  requireAll listing.runs.toList fun run => do
    let some page := pages.numbers[run.name]?
      | throw s!"the schedule runs '{run.name}', which is not among the pages"
    require ((run.stop - run.start) * listing.speed = pages.sizes[page]!)
      s!"a broadcast of '{run.name}' has the wrong length"
    require (run.machine < listing.machines) s!"'{run.name}' runs on a machine that is not there"
  let lanes := (listing.runs.toList.filter fun run => run.start < run.stop).mergeSort Run.isBefore
  let isClear (a b : Run) := a.machine != b.machine || a.stop ≤ b.start
  if let some (a, b) := firstClash isClear lanes then
    throw s!"'{b.name}' starts at {b.start}, while '{a.name}' holds its machine"

variable {listing index}

theorem runOf_mem {objective : Objective} {job : Job} {run : Run}
    (found : listing.runOf index objective job = some run)
    (needed : objective = .broadcast → 0 < job.duration) : run ∈ listing.runs := by
  simp only [runOf, named, serving] at found
  split at found
  · simp only [Option.bind_eq_bind, Option.bind_eq_some_iff] at found
    grind [Array.mem_of_getElem?]
  · rw [if_pos (by grind)] at found
    simp only [Option.bind_eq_bind, Option.bind_eq_some_iff] at found
    grind [Array.mem_of_getElem?]

end Listing

end Minsum
