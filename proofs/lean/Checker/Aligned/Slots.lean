import Checker.Basic.Sparse
import Checker.Prices.Corners

/-!
# Slots, and what they pay

Time is doubled. Each job shrinks to the size of its class, and moves to the next multiple of the
class's grid. That run, its *slot*, lies inside its old one. A slot pays for its time, for its job's
end, and for *blocking*: the wait of each job of an earlier class whose release it holds.
-/

namespace Minsum

structure SizeClass where
  size : Nat
  grid : Nat
  deriving Inhabited

/-- The number of the first slot that starts from `time` on. -/
@[inline] def SizeClass.slotFrom (slots : SizeClass) (time : Nat) : Nat :=
  (time + slots.grid - 1) / slots.grid

theorem SizeClass.slotFrom_le {slots : SizeClass} (positive : 0 < slots.grid) {time slot : Nat} :
    slots.slotFrom time ≤ slot ↔ time ≤ slot * slots.grid := by
  rw [slotFrom, Nat.div_le_iff_le_mul positive]; omega

/-- A problem whose jobs have joined classes. -/
structure Aligned where
  p : Problem
  classes : Array SizeClass
  /-- The number of each job's class. -/
  ranks : Array Nat
  /-- A slot pays only for the jobs whose whole window it covers. -/
  exchanges : Bool

namespace Aligned

variable (a : Aligned)

@[inline] def rank (job : Nat) : Nat := a.ranks.getD job 0
@[inline] def slots (rank : Nat) : SizeClass := a.classes.getD rank default
abbrev size (job : Nat) : Nat := (a.slots (a.rank job)).size
abbrev grid (job : Nat) : Nat := (a.slots (a.rank job)).grid

abbrev Fits (job : Nat) : Prop :=
  a.rank job < a.classes.size ∧ 0 < a.size job ∧ 0 < a.grid job ∧
    a.size job + a.grid job - 1 ≤ 2 * a.p.duration job

@[inline] def doubled (job : Nat) : Task := { a.p.task job with due := 2 * a.p.due job }
@[inline] def cost (job stop : Nat) : Nat := (a.doubled job).cost a.p.isStep stop

/-- What the job costs if nothing holds it up. -/
@[inline] def least (job : Nat) : Nat := a.cost job (2 * a.p.release job + a.size job)

/-- What a slot of class `rank` that ends at `stop` pays, if it holds this job's release. -/
@[inline] def wait (rank stop job : Nat) : Nat :=
  if a.rank job < rank then
    a.cost job (stop + if a.exchanges then 0 else a.size job) - a.least job
  else 0

def blocking (rank start : Nat) : Int := sumOver a.p.jobs fun job =>
  if start ≤ 2 * a.p.release job ∧ 2 * a.p.release job < start + (a.slots rank).size
  then a.wait rank (start + (a.slots rank).size) job else 0

/-- All that a job pays for the slot at `start`. -/
def payment (bill : Bill) (job start : Nat) : Int :=
  bill.price (a.size job) start + bill.scale * a.blocking (a.rank job) start +
    bill.scale * (a.cost job (start + a.size job) : Int)

/-- Where a job's slot starts, if a schedule starts the job at `start job`. -/
def slotOf (start : Nat → Nat) (job : Nat) : Nat :=
  (a.slots (a.rank job)).slotFrom (2 * start job) * a.grid job

/-- How many times doubling the time multiplies a cost. -/
def stretch : Nat := if a.p.isStep then 1 else 2

theorem cost_mono (job : Nat) {s t : Nat} (le : s ≤ t) : a.cost job s ≤ a.cost job t :=
  Task.cost_mono _ _ le

theorem cost_doubled (job stop : Nat) : a.cost job (2 * stop) = a.stretch * a.p.cost job stop := by
  simp only [cost, doubled, stretch, Problem.cost, Task.cost, Problem.due, ← Nat.mul_sub]
  grind

/-- `start` is a schedule of jobs that fit their classes. -/
structure Runs (start : Nat → Nat) : Prop where
  valid : a.p.Valid start
  plain : a.p.isBroadcast = false
  fits : ∀ job < a.p.size, a.Fits job

variable {a} {start : Nat → Nat}

theorem Runs.inside (runs : a.Runs start) {job : Nat} (known : job < a.p.size) :
    2 * start job ≤ a.slotOf start job ∧
      a.slotOf start job + a.size job ≤ 2 * (start job + a.p.duration job) := by
  have ⟨_, _, positive, _⟩ := runs.fits job known
  have : a.slotOf start job ≤ 2 * start job + a.grid job - 1 := Nat.div_mul_le_self ..
  exact ⟨(SizeClass.slotFrom_le positive).1 (Nat.le_refl _), by omega⟩

theorem Runs.apart (runs : a.Runs start) : a.p.jobs.Pairwise fun j k =>
    a.slotOf start j + a.size j ≤ a.slotOf start k ∨
      a.slotOf start k + a.size k ≤ a.slotOf start j := by
  refine a.p.jobs_nodup.imp_of_mem fun {j k} hj hk differ => ?_
  rw [Problem.mem_jobs] at hj hk
  have := runs.inside hj
  have := runs.inside hk
  have := runs.valid.no_overlap j hj k hk differ
  simp only [runs.plain, Bool.false_eq_true, false_and, or_false] at this
  omega

/-- At most one slot holds a job's release. The job runs after it, so its cost covers that wait. -/
theorem Runs.blocking_le (runs : a.Runs start) :
    sumOver a.p.jobs (a.least ·) +
      sumOver a.p.jobs (fun job => a.blocking (a.rank job) (a.slotOf start job)) ≤
      a.stretch * a.p.total start := by
  simp only [blocking]
  rw [sumOver_comm, ← sumOver_add, Problem.total, ← sumOver_mul]
  refine sumOver_le fun k hk => Int.add_le_of_le_sub_left ?_
  rw [Problem.mem_jobs] at hk
  rw [← Int.natCast_mul, ← cost_doubled]
  have := runs.inside hk
  have := runs.valid.released k hk
  have : a.least k ≤ a.cost k (2 * (start k + a.p.duration k)) := a.cost_mono k (by omega)
  refine sumOver_exclusive (by omega) (runs.apart.imp (by unfold size; omega)) fun j hj holds => ?_
  rw [Problem.mem_jobs] at hj
  unfold wait
  split
  · have := runs.inside hj
    have := runs.valid.no_overlap j hj k hk (by grind)
    have := runs.fits k hk
    simp only [runs.plain, Bool.false_eq_true, false_and, or_false, Fits, size] at *
    have := @a.cost_mono k (a.slotOf start j + a.size j + if a.exchanges then 0 else a.size k)
      (2 * (start k + a.p.duration k)) (by unfold size; split <;> omega)
    unfold size at this; omega
  · omega

theorem Runs.payments_le (runs : a.Runs start) {bill : Bill} (billed : bill.Valid) :
    sumOver a.p.jobs (fun job => a.payment bill job (a.slotOf start job)) ≤ bill.total +
      bill.scale * (sumOver a.p.jobs (fun job => a.blocking (a.rank job) (a.slotOf start job)) +
        a.stretch * a.p.total start) := by
  have refund := billed.refund (free := 0) (by simp) runs.apart
  have costs : sumOver a.p.jobs (fun job => a.cost job (a.slotOf start job + a.size job)) ≤
      a.stretch * a.p.total start := by
    rw [Problem.total, ← sumOver_mul]
    refine sumOver_le fun job mem => ?_
    rw [← Int.natCast_mul, ← cost_doubled]
    exact Int.ofNat_le.2 (a.cost_mono job (runs.inside (a.p.mem_jobs.1 mem)).2)
  have := Int.mul_le_mul_of_nonneg_left costs (Int.natCast_nonneg bill.scale)
  simp only [payment, sumOver_add, sumOver_mul, billed.price_eq, Int.mul_add]
  omega

end Aligned

end Minsum
