/-!
# What minsum's theorems are about

Jobs, the workshop's rules, feasible schedules and the five objectives. Every time, weight and cost
is a rational number in the user's own units. This file imports nothing, and it is all that one
must read to know what "feasible" and "cost" mean in a theorem.
-/

namespace Minsum

/-- A job, or for broadcast a request whose `duration` is the size of its `page`. -/
structure Job where
  name : String
  duration : Rat
  release : Rat := 0
  weight : Rat := 1
  /-- A soft due date. A job without one is never late. -/
  due : Option Rat := none
  page : Option String := none
  /-- Jobs of one family need no setup between them. By default a job is a family of its own. -/
  family : String := name
  /-- The time needed before this job, unless the job before it is of its family. -/
  setup : Rat := 0
  /-- The names of the jobs that must end before this one starts. -/
  after : List String := []
  latestEnd : Option Rat := none
  fixedStart : Option Rat := none
  /-- Whether the job must fit between two breaks. Otherwise it pauses over them. -/
  unbroken : Bool := false
  deriving DecidableEq, Inhabited

/-- The jobs, and the rules that concern the machine. By default there are none. -/
structure Instance where
  jobs : List Job
  /-- A table of further setup times from one family to another. From `none` is the first job's. -/
  changeovers : Option (Option String → String → Rat) := none
  /-- The start and end of each period in which the machine stands. They may overlap. -/
  breaks : List (Rat × Rat) := []
  /-- The machine is free from this time, and is then set up for `currentFamily`. -/
  now : Rat := 0
  currentFamily : Option String := none

/-- What the definitions below take for granted. The checker refuses any other instance. -/
structure Instance.WellFormed (I : Instance) : Prop where
  names_differ : I.jobs.Pairwise fun a b => a.name ≠ b.name
  not_negative : ∀ job ∈ I.jobs, 0 ≤ job.duration ∧ 0 ≤ job.release ∧ 0 ≤ job.weight
  one_size : ∀ a ∈ I.jobs, ∀ b ∈ I.jobs, a.page.isSome → a.page = b.page → a.duration = b.duration
  breaks_forward : ∀ period ∈ I.breaks, period.1 ≤ period.2

/-- The length of the time from `start` to `stop` that lies in none of the breaks. -/
def workingTime (breaks : List (Rat × Rat)) (start stop : Rat) : Rat :=
  if stop ≤ start then 0 else
  match breaks with
  | [] => stop - start
  | (pause, resume) :: others =>
    workingTime others start (min stop pause) + workingTime others (max start resume) stop

/-- The working time that a job needs before it, on a machine that is set up for `family`. -/
def Instance.setupTime (I : Instance) (family : Option String) (job : Job) : Rat :=
  if family = some job.family then 0 else
  match I.changeovers with
  | none => job.setup
  | some table => job.setup + table family job.family

inductive Objective
  | flow | completion | tardiness | throughput | broadcast
  deriving DecidableEq

/-- What a job pays if it ends at the time `stop`. -/
def Objective.jobCost (objective : Objective) (job : Job) (stop : Rat) : Rat :=
  match objective, job.due with
  | .flow, _ | .broadcast, _ => job.weight * (stop - job.release)
  | .completion, _ => job.weight * stop
  | .tardiness, some due => job.weight * max 0 (stop - due)
  | .throughput, some due => if due < stop then job.weight else 0
  | .tardiness, none | .throughput, none => 0

/-- Where and when each job runs. For a request, that is the broadcast which serves it. -/
structure Schedule where
  start : Job → Rat
  stop : Job → Rat
  machine : Job → Nat := fun _ => 0
  machines : Nat := 1
  speed : Rat := 1

def cost (I : Instance) (objective : Objective) (s : Schedule) : Rat :=
  (I.jobs.map fun job => objective.jobCost job (s.stop job)).sum

/-- Both jobs need the same machine. A job of zero duration needs none. -/
def Schedule.Compete (s : Schedule) (a b : Job) : Prop :=
  0 < a.duration ∧ 0 < b.duration ∧ s.machine a = s.machine b

/-- `a` runs at some time before `b`, on the same machine. -/
def Schedule.Before (s : Schedule) (a b : Job) : Prop :=
  s.Compete a b ∧ s.start a < s.start b

/-- One broadcast serves both requests. -/
def Schedule.Shared (s : Schedule) (a b : Job) : Prop :=
  a.page.isSome ∧ a.page = b.page ∧ s.start a = s.start b ∧ s.stop a = s.stop b

/-- The workshop's rules. They ask nothing of an instance that states none. -/
structure KeepsRules (I : Instance) (s : Schedule) : Prop where
  fixed_start : ∀ job ∈ I.jobs, ∀ time, job.fixedStart = some time → s.start job = time
  latest_end : ∀ job ∈ I.jobs, ∀ time, job.latestEnd = some time → s.stop job ≤ time
  predecessors : ∀ a ∈ I.jobs, ∀ b ∈ I.jobs, a.name ∈ b.after → s.stop a ≤ s.start b
  unbroken : ∀ job ∈ I.jobs, job.unbroken ∨ job.duration = 0 →
    workingTime I.breaks (s.start job) (s.stop job) = s.stop job - s.start job
  from_now : ∀ job ∈ I.jobs, 0 < job.duration → I.now ≤ s.start job
  /-- The first job on a machine is set up after `now`. A setup may precede the release. -/
  first_setup : ∀ b ∈ I.jobs, 0 < b.duration → (∀ a ∈ I.jobs, ¬ s.Before a b) →
    I.setupTime I.currentFamily b ≤ workingTime I.breaks I.now (s.start b)
  /-- Any other is set up after the job directly before it. -/
  next_setup : ∀ a ∈ I.jobs, ∀ b ∈ I.jobs, s.Before a b →
    (∀ c ∈ I.jobs, ¬ (s.Before a c ∧ s.Before c b)) →
    I.setupTime (some a.family) b ≤ workingTime I.breaks (s.stop a) (s.start b)

/-- Every job runs once, in one piece but for breaks, and no machine does two things at a time. -/
structure Feasible (I : Instance) (objective : Objective) (s : Schedule) : Prop where
  speed_positive : 0 < s.speed
  on_machine : ∀ job ∈ I.jobs, s.machine job < s.machines
  released : ∀ job ∈ I.jobs, job.release ≤ s.start job
  forward : ∀ job ∈ I.jobs, s.start job ≤ s.stop job
  length : ∀ job ∈ I.jobs, workingTime I.breaks (s.start job) (s.stop job) * s.speed = job.duration
  no_overlap : ∀ a ∈ I.jobs, ∀ b ∈ I.jobs, a ≠ b → s.Compete a b →
    s.stop a ≤ s.start b ∨ s.stop b ≤ s.start a ∨ (objective = .broadcast ∧ s.Shared a b)
  rules : KeepsRules I s

/-- The schedule is feasible, on one machine of speed 1. Lower bounds speak of these. -/
structure FeasibleOnOne (I : Instance) (objective : Objective) (s : Schedule) : Prop
    extends Feasible I objective s where
  one_machine : s.machines = 1
  unit_speed : s.speed = 1

/-- No schedule on one machine of speed 1 costs less than `bound`. -/
def IsLowerBound (I : Instance) (objective : Objective) (bound : Rat) : Prop :=
  ∀ s, FeasibleOnOne I objective s → bound ≤ cost I objective s

/-- There is no schedule on one machine of speed 1. -/
def IsInfeasible (I : Instance) (objective : Objective) : Prop :=
  ∀ s, ¬ FeasibleOnOne I objective s

end Minsum
