import Checker.Basic.Lists
import Checker.Problem
import Checker.Workshop.Calendar

/-!
# The reduced workshop, of which witnesses under rules speak

Jobs and families are numbers, and times are whole ticks. Unlike a plain problem's, durations,
weights and due dates may be any from 0 up. docs/routes.md defines it.
-/

namespace Minsum

structure JobRules where
  family : Nat
  setup : Nat
  after : List Nat
  latestEnd : Option Nat
  fixedStart : Option Nat
  unbroken : Bool
  deriving Inhabited

structure Workshop extends Problem where
  rules : Array JobRules
  /-- The time from each family to each other. Without rows, all of them are 0. -/
  changeovers : Array (Array Nat)
  firstFamily : Nat
  calendar : Calendar
  now : Nat

namespace Workshop

variable (w : Workshop)

@[inline] def rulesOf (job : Nat) : JobRules := w.rules.getD job default
abbrev family (job : Nat) : Nat := (w.rulesOf job).family
abbrev after (job : Nat) : List Nat := (w.rulesOf job).after
abbrev worked (time : Nat) : Nat := w.calendar.worked time

/-- Families are numbered from 0 up to, but not including, this. -/
def families : Nat := max w.firstFamily (maxOver w.jobs w.family) + 1

def changeover (source target : Nat) : Nat := (w.changeovers.getD source #[]).getD target 0

/-- The working time that the job needs before it, after a job of this family. -/
def setupTime (family job : Nat) : Nat :=
  if family = w.family job then 0 else (w.rulesOf job).setup + w.changeover family (w.family job)

/-- When a job ends if it starts at `start`. -/
def stop (job start : Nat) : Nat :=
  if w.duration job = 0 then start else w.calendar.endOf (w.worked start + w.duration job)

/-- These jobs run in turn, on a machine that is free from the working time `free` in `family`. -/
def InTurn (start : Nat → Nat) : (family free : Nat) → List Nat → Prop
  | _, _, [] => True
  | family, free, job :: rest => free + w.setupTime family job ≤ w.worked (start job) ∧
    InTurn start (w.family job) (w.worked (start job) + w.duration job) rest

/-- The job keeps every rule but those on setups. -/
structure Keeps (start : Nat → Nat) (job : Nat) : Prop where
  released : w.release job ≤ start job
  from_now : 0 < w.duration job → w.now ≤ start job
  fixed_start : ∀ time ∈ (w.rulesOf job).fixedStart, start job = time
  latest_end : ∀ time ∈ (w.rulesOf job).latestEnd, w.stop job (start job) ≤ time
  predecessors : ∀ other ∈ w.after job, other < w.size ∧ w.stop other (start other) ≤ start job
  unbroken : (w.rulesOf job).unbroken →
    w.worked (start job + w.duration job) = w.worked (start job) + w.duration job

/-- `start` is a schedule on whole ticks, and `lane` lists the jobs that take time, as they run. -/
structure Valid (start : Nat → Nat) (lane : List Nat) : Prop where
  keeps : ∀ job < w.size, w.Keeps start job
  mem_lane : ∀ job, job ∈ lane ↔ job < w.size ∧ 0 < w.duration job
  in_turn : w.InTurn start w.firstFamily (w.worked w.now) lane

def total (start : Nat → Nat) : Int := sumOver w.jobs fun job => w.cost job (w.stop job (start job))

theorem total_nonneg (start : Nat → Nat) : 0 ≤ w.total start :=
  sumOver_nonneg fun _ _ => Int.natCast_nonneg _

def LowerBound (bound : Int) : Prop := ∀ start lane, w.Valid start lane → bound ≤ w.total start

/-- The one statement that each kind of witness under rules must meet. -/
def Sound (derive : Workshop → Checked Int) : Prop :=
  ∀ w bound, derive w = .ok bound → w.LowerBound bound

theorem worked_stop (job start : Nat) :
    w.worked (w.stop job start) = w.worked start + w.duration job := by
  unfold stop; split <;> simp [worked, *]

theorem le_stop (job start : Nat) : start + w.duration job ≤ w.stop job start := by
  have := w.calendar.worked_sub_le start (w.stop job start)
  have := w.worked_stop job start
  grind [stop]

variable {w} {start : Nat → Nat} {family free : Nat} {lane : List Nat}

theorem InTurn.mono {sooner : Nat} (h : w.InTurn start family free lane) (le : sooner ≤ free) :
    w.InTurn start family sooner lane := by
  cases lane <;> grind [InTurn]

theorem InTurn.apart (h : w.InTurn start family free lane) :
    (∀ job ∈ lane, free ≤ w.worked (start job)) ∧
      lane.Pairwise fun a b => w.worked (start a) + w.duration a ≤ w.worked (start b) := by
  induction lane generalizing family free with
  | nil => simp
  | cons job rest ih =>
    have := ih h.2
    have := h.1
    rw [List.pairwise_cons]
    grind

theorem Valid.lane_nodup (valid : w.Valid start lane) : lane.Nodup :=
  valid.in_turn.apart.2.imp_of_mem fun mem _ h => by have := (valid.mem_lane _).1 mem; grind

end Workshop

end Minsum
