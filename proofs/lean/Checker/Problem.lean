import Checker.Basic.Checked
import Checker.Basic.Sums

/-!
# The reduced problem, of which witnesses speak

An instance without rules comes down to numbered jobs whose times are whole ticks. Each pays a ramp
or a step after its due date. A witness is sound if every schedule on whole ticks costs at least
what it derives. `Checker.Reduction` carries such a bound back to the specification.
-/

namespace Minsum

/-- A job of the reduced problem. `page` matters only for broadcast. -/
structure Task where
  release : Nat
  duration : Nat
  weight : Nat
  due : Nat
  page : Nat := 0
  deriving Inhabited

/-- What a job pays for ending at `stop`: its weight once under a step, else for each late tick. -/
@[inline] def Task.cost (task : Task) (isStep : Bool) (stop : Nat) : Nat :=
  if stop ≤ task.due then 0 else if isStep then task.weight else task.weight * (stop - task.due)

theorem Task.cost_mono (task : Task) (isStep : Bool) {a b : Nat} (h : a ≤ b) :
    task.cost isStep a ≤ task.cost isStep b := by
  have := Nat.mul_le_mul_left task.weight (Nat.sub_le_sub_right h task.due)
  grind [Task.cost]

theorem Task.cost_ramp (task : Task) (stop : Nat) :
    task.cost false stop = task.weight * (stop - task.due) := by
  simp +contextual [Task.cost, Nat.sub_eq_zero_of_le]

structure Problem where
  tasks : Array Task
  isStep : Bool := false
  isBroadcast : Bool := false

namespace Problem

variable (p : Problem)

/-- The jobs are numbered from 0 up to, but not including, `size`. -/
@[inline] def size : Nat := p.tasks.size
def jobs : List Nat := List.range p.size

@[inline] def task (job : Nat) : Task := p.tasks.getD job default
abbrev release (job : Nat) : Nat := (p.task job).release
abbrev duration (job : Nat) : Nat := (p.task job).duration
abbrev weight (job : Nat) : Nat := (p.task job).weight
abbrev due (job : Nat) : Nat := (p.task job).due
abbrev page (job : Nat) : Nat := (p.task job).page

@[inline] def cost (job stop : Nat) : Nat := (p.task job).cost p.isStep stop

@[simp, grind =] theorem mem_jobs {job : Nat} : job ∈ p.jobs ↔ job < p.size := List.mem_range

theorem jobs_nodup : p.jobs.Nodup := List.nodup_range

theorem cost_mono (job : Nat) {a b : Nat} (h : a ≤ b) : p.cost job a ≤ p.cost job b :=
  Task.cost_mono _ _ h

/-- What a witness may assume. Under a step every job alone can be on time. -/
structure WellFormed : Prop where
  duration_pos : ∀ job < p.size, 0 < p.duration job
  weight_pos : ∀ job < p.size, 0 < p.weight job
  release_le_due : ∀ job < p.size, p.release job ≤ p.due job
  step_on_time : p.isStep → ∀ job < p.size, p.release job + p.duration job ≤ p.due job
  broadcast_ramp : p.isBroadcast → p.isStep = false
  broadcast_due : p.isBroadcast → ∀ job < p.size, p.due job = p.release job
  one_size : p.isBroadcast → ∀ a < p.size, ∀ b < p.size,
    p.page a = p.page b → p.duration a = p.duration b

/-- `start` is a schedule on whole ticks. Requests for one page may share a broadcast. -/
structure Valid (start : Nat → Nat) : Prop where
  released : ∀ job < p.size, p.release job ≤ start job
  no_overlap : ∀ a < p.size, ∀ b < p.size, a ≠ b →
    start a + p.duration a ≤ start b ∨ start b + p.duration b ≤ start a ∨
      (p.isBroadcast ∧ p.page a = p.page b ∧ start a = start b)

/-- The cost of a schedule. -/
def total (start : Nat → Nat) : Int :=
  sumOver p.jobs fun job => p.cost job (start job + p.duration job)

theorem total_nonneg (start : Nat → Nat) : 0 ≤ p.total start :=
  sumOver_nonneg fun _ _ => Int.natCast_nonneg _

def LowerBound (bound : Int) : Prop := ∀ start, p.Valid start → bound ≤ p.total start

end Problem

/-- The one statement that each kind of witness must meet. -/
def Sound (derive : Problem → Checked Int) : Prop :=
  ∀ p bound, p.WellFormed → derive p = .ok bound → p.LowerBound bound

end Minsum
