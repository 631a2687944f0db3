/-!
# The rounded jobs, and the paper's program (1)

All times here are doubled, as in the paper from section 2.1 on. A fractional solution is a list
of slots with a denominator `whole`. Each entry is a *grain*: `1 / whole` of a job in that slot.
So the paper's `x j t` is the number of grains `⟨j, t⟩` over `whole`, and every rational solution
has this form. With `whole = 1`, a list of slots gives each job one start.
-/

namespace Minsum.Paper

def total {α : Type} (items : List α) (term : α → Nat) : Nat := (items.map term).sum

/-- The sum of a term over a list. -/
scoped macro "∑ " item:ident " ∈ " items:term ", " term:term:67 : term =>
  `(total $items fun $item => $term)

/-- The jobs `0, …, count - 1`. A job's `level` is what the paper calls its class. -/
structure Rounded where
  beta : Nat
  count : Nat
  level : Nat → Nat
  release : Nat → Nat
  weight : Nat → Nat
  /-- A job pays for the time after this. For flow time it is the release. -/
  due : Nat → Nat

structure Slot where
  job : Nat
  start : Nat
  deriving DecidableEq, Repr

namespace Rounded
variable (R : Rounded)

def size (job : Nat) : Nat := R.beta ^ R.level job

def stop (slot : Slot) : Nat := slot.start + R.size slot.job

/-- What a job pays for ending at `time`. Subtraction of natural numbers stops at 0. -/
def cost (job time : Nat) : Nat := R.weight job * (time - R.due job)

/-- The slots of one class, in the order in which they stand. -/
def ofLevel (level : Nat) (slots : List Slot) : List Slot :=
  slots.filter fun slot => R.level slot.job = level

abbrev Covers (slot : Slot) (time : Nat) : Prop := slot.start ≤ time ∧ time < R.stop slot

/-- The slot lies inside the interval from `low` to `high`. -/
abbrev Within (low high : Nat) (slot : Slot) : Prop := low ≤ slot.start ∧ R.stop slot ≤ high

/-- Program (1) has a variable for this slot: it is aligned, and not before the job's release. -/
abbrev Allowed (slot : Slot) : Prop :=
  slot.job < R.count ∧ R.size slot.job ∣ slot.start ∧ R.release slot.job ≤ slot.start

/-- The constraints of program (1). -/
structure Solution (whole : Nat) (grains : List Slot) : Prop where
  whole_positive : 0 < whole
  allowed : ∀ grain ∈ grains, R.Allowed grain
  assigned : ∀ job < R.count, grains.countP (·.job = job) = whole
  capacity : ∀ time, grains.countP (R.Covers · time) ≤ whole

def leastCost (job : Nat) : Nat := R.cost job (R.release job + R.size job)

/-- What a job pays on top of its least cost, if a larger job's slot covers its release. -/
def blockingCost (job : Nat) (slot : Slot) : Nat :=
  if R.level job < R.level slot.job ∧ R.Covers slot (R.release job)
  then R.cost job (R.stop slot + R.size job) - R.leastCost job else 0

/-- What a job pays for the ends of its own slots. -/
def ownCost (slots : List Slot) (job : Nat) : Nat :=
  ∑ slot ∈ slots, if slot.job = job then R.cost job (R.stop slot) else 0

/-- The sum of a job's two lower bounds, times `whole`. For flow time it is `2 * whole * w * F`. -/
def charge (whole : Nat) (grains : List Slot) (job : Nat) : Nat :=
  R.ownCost grains job + whole * R.leastCost job + ∑ grain ∈ grains, R.blockingCost job grain

def totalCharge (whole : Nat) (grains : List Slot) : Nat :=
  ∑ job ∈ List.range R.count, R.charge whole grains job

/-- The objective of program (1) in the user's time. One half averages, and one undoes doubling. -/
def value (whole : Nat) (grains : List Slot) : Rat := R.totalCharge whole grains / (4 * whole)

end Rounded
end Minsum.Paper
