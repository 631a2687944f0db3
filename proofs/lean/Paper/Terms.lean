import Paper.Stages

/-! # The terms in which the theorems are stated -/

namespace Minsum.Paper

abbrev IsNatural (number : Rat) : Prop := (natural number : Rat) = number

/-- The paper's setting: distinct jobs with whole numbers, and none of the workshop's rules. -/
structure Plain (I : Instance) : Prop where
  distinct : I.jobs.Nodup
  whole_numbers : ∀ job ∈ I.jobs, 0 < job.duration ∧ IsNatural job.duration ∧
    IsNatural job.release ∧ IsNatural job.weight ∧ IsNatural (job.due.getD 0)
  no_job_rules : ∀ job ∈ I.jobs,
    job.setup = 0 ∧ job.after = [] ∧ job.latestEnd = none ∧ job.fixedStart = none
  no_machine_rules : I.changeovers = none ∧ I.breaks = [] ∧ I.now = 0

/-- The objective is flow time, completion time, or tardiness with a due date for every job. -/
abbrev IsRamp (I : Instance) (objective : Objective) : Prop :=
  objective = .flow ∨ objective = .completion ∨
    objective = .tardiness ∧ ∀ job ∈ I.jobs, job.due.isSome

/-- The objective is weighted flow or completion time, or tardiness with equal weights. -/
abbrev IsCovered (I : Instance) (objective : Objective) : Prop :=
  IsRamp I objective ∧ (objective = .tardiness → ∀ a ∈ I.jobs, ∀ b ∈ I.jobs, a.weight = b.weight)

namespace Rounded
variable (R : Rounded)

/-- Every job has one allowed slot, and no two overlap. -/
structure AlignedSchedule (slots : List Slot) : Prop where
  each_once : slots.map (·.job) = List.range R.count
  allowed : ∀ slot ∈ slots, R.Allowed slot
  no_overlap : slots.Pairwise fun a b => R.stop a ≤ b.start ∨ R.stop b ≤ a.start

/-- What the jobs pay for the ends of their slots, in the user's time. -/
def slotsCost (slots : List Slot) : Rat := (∑ slot ∈ slots, R.cost slot.job (R.stop slot) : Nat) / 2

/-- No solution of program (1) has a lower value. -/
def Optimal (whole : Nat) (grains : List Slot) : Prop :=
  R.Solution whole grains ∧
    ∀ whole' grains', R.Solution whole' grains' → R.value whole grains ≤ R.value whole' grains'

/-- The number of grains of one class in one slot. -/
def mass (grains : List Slot) (level start : Nat) : Nat :=
  grains.countP fun grain => R.level grain.job = level ∧ grain.start = start

/--
The canonical form of one class, whose grains stand in the order in which they run.
`[a, b, c].Sublist l` says that `a`, `b` and `c` occur in `l` in this order, with any gaps.
-/
structure Laminar (rank : Nat → Int) (grains : List Slot) : Prop where
  in_order : grains.Pairwise fun a b => a.start ≤ b.start
  /-- No job runs while one of higher priority is released and unfinished. -/
  priority : grains.Pairwise fun a b => R.release b.job ≤ a.start → R.Precedes rank a.job b.job
  /-- Lemma 4: only a job of higher priority runs while `k` is partly done. -/
  interruptions : ∀ j k, [k, j, k].Sublist (grains.map (·.job)) → R.Precedes rank j k
  /-- Lemma 5: once `k` has interrupted `j`, `j` does not resume until `k` is complete. -/
  nested : ∀ j k, [j, k, j, k].Sublist (grains.map (·.job)) → j = k

/-- The rank is one of the two that minsum uses, on jobs that it is meant for. -/
def Suits (rank : Nat → Int) : Prop :=
  (rank = R.byWeight ∧ ∀ job < R.count, R.due job ≤ R.release job) ∨
  (rank = R.byDueDate ∧ ∀ a < R.count, ∀ b < R.count, R.weight a = R.weight b)

/-- The total size of the slots inside an interval. -/
def volume (slots : List Slot) (low high : Nat) : Nat :=
  ∑ slot ∈ slots, if R.Within low high slot then R.size slot.job else 0

/-- The three parts of Lemma 6. -/
structure PseudoSchedule (slots : List Slot) : Prop where
  allowed : ∀ slot ∈ slots, R.Allowed slot
  /-- Part 1: each job has exactly one slot. -/
  each_once : ∀ job < R.count, slots.countP (·.job = job) = 1
  /-- Part 2: no two jobs of a class share a slot. -/
  unshared : ∀ a ∈ slots, ∀ b ∈ slots, R.level a.job = R.level b.job → a.start = b.start → a = b
  /-- Part 3: an aligned interval holds at most its length, and one more job of each class. -/
  volume_le : ∀ level start, R.beta ^ level ∣ start →
    R.volume slots start (start + R.beta ^ level) ≤
      R.beta ^ level + (R.beta ^ (level + 1) - 1) / (R.beta - 1)

/-- A slot of the pseudo-schedule that overlaps no larger one. -/
def Maximal (pseudo : List Slot) (slot : Slot) : Prop :=
  slot ∈ pseudo ∧ ∀ other ∈ pseudo,
    other.start < R.stop slot → slot.start < R.stop other → R.size other.job ≤ R.size slot.job

/-- What Lemma 8 promises for a slot in the interval of `maximal`. -/
structure FitsUnder (pseudo : List Slot) (maximal slot : Slot) : Prop where
  /-- Part 1: the job runs inside that interval. -/
  inside : R.scale * maximal.start ≤ R.fitStart pseudo slot ∧
    R.fitStop pseudo slot ≤ R.scale * R.stop maximal
  /-- Part 2: an early job ends no later than its slot. -/
  early : R.release slot.job < maximal.start → R.fitStop pseudo slot ≤ R.scale * R.stop slot
  /-- Part 3: a late job starts no earlier than its slot. -/
  late : maximal.start ≤ R.release slot.job → R.scale * slot.start ≤ R.fitStart pseudo slot

/-- What a job pays after FIT, times `scale`. -/
def fitCost (pseudo : List Slot) (job : Nat) : Nat :=
  ∑ slot ∈ pseudo,
    if slot.job = job then R.weight job * (R.fitStop pseudo slot - R.scale * R.due job) else 0

end Rounded
end Minsum.Paper
