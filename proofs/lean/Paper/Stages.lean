import Spec
import Paper.Program

/-!
# The stages of the paper's algorithm

These are the functions that the theorems speak of. They run, and `proofs/stages/` compares their
output with that of the stages in `src/minsum/paper/`. They are written to be read, not to be fast.
-/

namespace Minsum.Paper

/-! ## Rounding sizes (section 2.1) -/

/-- The exponent of the largest power of `beta` that is at most `duration`. -/
def levelOf (beta duration : Nat) : Nat :=
  if 2 ≤ beta ∧ beta ≤ duration then levelOf beta (duration / beta) + 1 else 0
decreasing_by exact Nat.div_lt_self (by omega) (by omega)

/-- A whole number that is not negative, as a natural number. -/
def natural (number : Rat) : Nat := number.floor.toNat

/-- The time after which a job pays. -/
def freeUntil (objective : Objective) (job : Job) : Rat :=
  match objective with
  | .flow => job.release
  | .tardiness => job.due.getD 0
  | _ => 0

/-- Double the time axis, and round each duration down to a power of `beta`. -/
def roundSizes (I : Instance) (objective : Objective) (beta : Nat) : Rounded where
  beta := beta
  count := I.jobs.length
  level job := levelOf beta (natural I.jobs[job]!.duration)
  release job := 2 * natural I.jobs[job]!.release
  weight job := natural I.jobs[job]!.weight
  due job := 2 * natural (freeUntil objective I.jobs[job]!)

/-- The first multiple of `size` that is not before twice `start`. -/
def alignedStart (start : Rat) (size : Nat) : Nat :=
  ((2 * start).ceil.toNat + size - 1) / size * size

namespace Rounded
variable (R : Rounded)

/-- Give each job the first aligned slot of its run in a schedule. -/
def align (I : Instance) (s : Schedule) : List Slot :=
  (List.range R.count).map fun job => ⟨job, alignedStart (s.start I.jobs[job]!) (R.size job)⟩

/-! ## The canonical form (section 2.2) -/

/-- Apply a stage to each class on its own. -/
def byLevel (stage : List Slot → List Slot) (slots : List Slot) : List Slot :=
  let top := (slots.map (R.level ·.job)).max?.getD 0
  (List.range (top + 1)).flatMap fun level => stage (R.ofLevel level slots)

/-- Priority goes to the lower rank, then the earlier release, then the lower number. -/
abbrev Precedes (rank : Nat → Int) (a b : Nat) : Prop :=
  rank a < rank b ∨ rank a = rank b ∧
    (R.release a < R.release b ∨ R.release a = R.release b ∧ a ≤ b)

/-- The paper's rank: heavier jobs first. -/
def byWeight (job : Nat) : Int := -R.weight job

/-- The rank for tardiness with equal weights. -/
def byDueDate (job : Nat) : Int := R.due job

/-- Give each start to the first released job in `waiting`, which has an entry for each grain. -/
def refill : (starts waiting : List Nat) → List Slot
  | [], _ => []
  | start :: later, waiting =>
    match waiting.find? (R.release · ≤ start) with
    | some job => ⟨job, start⟩ :: refill later (waiting.erase job)
    | none => refill later waiting

/-- Keep each class's mass in each slot, and hand it out again by priority. -/
def canonicalForm (rank : Nat → Int) : List Slot → List Slot :=
  R.byLevel fun grains =>
    R.refill ((grains.map (·.start)).mergeSort (· ≤ ·))
      ((grains.map (·.job)).mergeSort (R.Precedes rank · ·))

/-! ## Alpha rounding (section 2.3) -/

/-- The grains at the positions `skip`, `skip + whole`, `skip + 2 * whole`, and so on. -/
def pick (whole : Nat) : (skip : Nat) → List Slot → List Slot
  | _, [] => []
  | 0, grain :: later => grain :: pick whole (whole - 1) later
  | skip + 1, _ :: later => pick whole skip later

/--
Run a job wherever its class's mass passes `α`, `1 + α`, and so on. Every real `α` from
`alpha / whole` up to the next such fraction falls into the same grains, so `alpha < whole` stands
for all of them.
-/
def alphaRound (whole alpha : Nat) : List Slot → List Slot := R.byLevel (pick whole alpha)

/-! ## FIT (section 2.4)

FIT shrinks each job by `2 + 1 / (beta - 1)`, which is `scale / (beta - 1)`. Its times are
multiplied by `scale`, so that they stay whole.
-/

def scale : Nat := 2 * R.beta - 1

/-- The length of a job's run after FIT. -/
def shrunk (job : Nat) : Nat := (R.beta - 1) * R.size job

/-- The largest slot of the pseudo-schedule that covers the start of `slot`. -/
def maximalOver (pseudo : List Slot) (slot : Slot) : Slot :=
  pseudo.foldr (init := slot) fun other best =>
    if R.Covers other slot.start ∧ R.size best.job < R.size other.job then other else best

inductive Role
  | early | maximal | late
  deriving DecidableEq

/-- A job under a maximal one is early if it is released before that one's slot starts. -/
def role (maximal slot : Slot) : Role :=
  if slot = maximal then .maximal
  else if R.release slot.job < maximal.start then .early else .late

/-- The early jobs run in postorder, then the maximal job, then the late jobs in preorder. -/
def runsBefore (maximal a b : Slot) : Bool :=
  match R.role maximal a, R.role maximal b with
  | .early, .early => R.stop a < R.stop b ∨ R.stop a = R.stop b ∧ R.size a.job < R.size b.job
  | .late, .late => a.start < b.start ∨ a.start = b.start ∧ R.size b.job < R.size a.job
  | .early, _ | .maximal, .late => true
  | _, _ => false

/-- The shrunk sizes of the chosen jobs in the interval of `maximal`. -/
def load (pseudo : List Slot) (maximal : Slot) (chosen : Slot → Bool) : Nat :=
  ∑ slot ∈ pseudo,
    if R.Within maximal.start (R.stop maximal) slot ∧ chosen slot then R.shrunk slot.job else 0

/-- Where FIT starts a slot's job. Late jobs are packed to the right, and the others to the left. -/
def fitStart (pseudo : List Slot) (slot : Slot) : Nat :=
  let maximal := R.maximalOver pseudo slot
  if R.role maximal slot = .late
  then R.scale * R.stop maximal - R.load pseudo maximal (!R.runsBefore maximal · slot)
  else R.scale * maximal.start + R.load pseudo maximal (R.runsBefore maximal · slot)

def fitStop (pseudo : List Slot) (slot : Slot) : Nat := R.fitStart pseudo slot + R.shrunk slot.job

/-! ## The final schedule -/

/-- The speed at which a real job fits the time that FIT gives it. It is 12 for `beta = 2`. -/
def speed : Rat := 2 * R.beta * (2 + 1 / (R.beta - 1))

/-- Start each real job where FIT starts it, on the user's clock. -/
def finalSchedule (I : Instance) (pseudo : List Slot) : Schedule :=
  let start (job : Job) : Rat :=
    match pseudo.find? (I.jobs[·.job]! = job) with
    | some slot => R.fitStart pseudo slot / (2 * R.scale)
    | none => 0
  { start, stop := fun job => start job + job.duration / R.speed, speed := R.speed }

/-- The rank that minsum uses for an objective. -/
def rankFor (objective : Objective) : Nat → Int :=
  if objective = .tardiness then R.byDueDate else R.byWeight

end Rounded

/-- All the stages, from a solution of program (1) to a schedule of the real jobs. -/
def augment (I : Instance) (objective : Objective) (beta whole alpha : Nat) (grains : List Slot) :
    Schedule :=
  let R := roundSizes I objective beta
  R.finalSchedule I (R.alphaRound whole alpha (R.canonicalForm (R.rankFor objective) grains))

end Minsum.Paper
