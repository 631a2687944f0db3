import Checker.Tolls.Road

/-!
# Tolls for jobs

Each job takes its cheapest start within a window: its cost, less its refund, plus its payments.
-/

namespace Minsum

/-- The first start that is left to a job, and the last if there is one. -/
structure Starts where
  first : Nat
  last : Option Nat := none

def Starts.Hold (starts : Starts) (start : Nat) : Prop :=
  starts.first ≤ start ∧ ∀ last ∈ starts.last, start ≤ last

namespace Road

variable (road : Road) (p : Problem) (job : Nat)

/-- The job's cost less its refund. -/
def own (start : Nat) : Int :=
  (road.bill.scale * p.cost job (start + p.duration job) : Nat) - (road.toll job).upTo start

@[inline] def ownLine (start most : Nat) : Line :=
  ((p.task job).ray p.isStep road.bill.scale (start + p.duration job) most).sub
    ((road.toll job).ray start most)

/-- The least of `best` and the totals for the starts from `start` up to, but not at, `limit`. -/
def slide (limit start : Nat) (best : Int) : Int :=
  if limit ≤ start then best else
  let own := road.ownLine p job start (limit - start - 1)
  -- Payments are never negative, so they matter only where the job's own part is cheap.
  if best ≤ own.least 0 own.last then slide limit (start + own.last + 1) best else
  let line := own.add (road.paymentLine p job start own.last)
  slide limit (start + line.last + 1) (min best (line.least 0 line.last))
termination_by limit - start

def cheapest (horizon : Nat) (starts : Starts) : Int :=
  match starts.last with
  | some last => road.slide p job (last + 1) starts.first
    (road.own p job starts.first + (road.paymentLine p job starts.first 0).value)
  | none =>
    let limit := max starts.first (max horizon ((road.toll job).start (road.toll job).last))
    road.slide p job limit starts.first (road.own p job limit)

variable {road p job}

theorem slide_le_best (limit start : Nat) (best : Int) :
    road.slide p job limit start best ≤ best := by
  fun_induction slide <;> omega

theorem Valid.ownLine_below (valid : road.Valid p) (known : job < p.size) (start most : Nat) :
    (road.ownLine p job start most).Below (road.own p job) start := by
  intro k within
  obtain ⟨cost, refund⟩ := Nat.le_min.1 within
  rw [ownLine, Ray.after_sub, Task.ray_after cost, (valid.tolls job known).ray_after refund,
    Nat.add_right_comm]
  exact Int.le_refl _

theorem Valid.slide_le (valid : road.Valid p) (known : job < p.size) {limit start time : Nat}
    (best : Int) (after : start ≤ time) (before : time < limit) :
    road.slide p job limit start best ≤ road.own p job time + road.payment p job time := by
  obtain ⟨k, offset⟩ := Nat.exists_eq_add_of_le after
  fun_induction slide generalizing k with
  | case1 => omega
  | case2 start best _ own dear ih =>
    by_cases within : k ≤ own.last
    · have := @slide_le_best road p job limit (start + own.last + 1) best
      have : own.after k ≤ _ := offset ▸ valid.ownLine_below known start _ k within
      have := own.least_le (Nat.zero_le k) within
      have := valid.payment_nonneg job time
      omega
    · exact ih (by omega) (k - own.last - 1) (by omega)
  | case3 start best _ own _ line ih =>
    by_cases within : k ≤ line.last
    · have := @slide_le_best road p job limit (start + line.last + 1)
        (min best (line.least 0 line.last))
      have : own.after k ≤ _ := valid.ownLine_below known start _ k (Nat.le_min.1 within).1
      have := valid.paymentLine_below job start own.last k (Nat.le_min.1 within).2
      have : line.after k = _ := Line.after_add ..
      have := line.least_le (Nat.zero_le k) within
      subst offset
      omega
    · exact ih (by omega) (k - line.last - 1) (by omega)

theorem Valid.cheapest_le (valid : road.Valid p) (known : job < p.size) (horizon : Nat)
    {starts : Starts} {start : Nat} (hold : starts.Hold start) :
    road.cheapest p job horizon starts ≤ road.own p job start + road.payment p job start := by
  unfold cheapest
  split
  · exact valid.slide_le known _ hold.1 (Nat.lt_succ_of_le (hold.2 _ ‹_›))
  extract_lets limit
  by_cases before : start < limit
  · exact valid.slide_le known _ hold.1 before
  refine Int.le_trans (slide_le_best ..) ?_
  have := valid.payment_nonneg job start
  have := Nat.mul_le_mul_left road.bill.scale
    (p.cost_mono job (Nat.add_le_add_right (Nat.le_of_not_lt before) (p.duration job)))
  rw [own, own, (valid.tolls job known).upTo_late (by omega),
    (valid.tolls job known).upTo_late (by omega)]
  omega

end Road

/-- A cost that no schedule goes below, of those that start each job within its window. -/
def Tolls.forJobs (witness : Tolls) (p : Problem) (windows : Nat → Starts) : Checked Int := do
  let road ← Road.of p witness
  require (road.tolls.all (·.rate 0 = 0)) "a toll rises before its moment"
  let horizon := road.horizon
  let paid := sumOver p.jobs fun job => road.cheapest p job horizon (windows job)
  return divideUp (paid - road.bill.total) road.bill.scale

theorem Tolls.forJobs_le {witness : Tolls} {p : Problem} {windows : Nat → Starts} {bound : Int}
    {start : Nat → Nat} (ok : witness.forJobs p windows = .ok bound) (plain : p.isBroadcast = false)
    (schedule : p.Valid start) (hold : ∀ job < p.size, (windows job).Hold (start job)) :
    bound ≤ p.total start := by
  simp only [forJobs, bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨road, made, -, rfl⟩ := ok
  have valid := Road.of_valid made
  have refunded := valid.payments_le schedule (List.Subset.refl _)
    ((schedule.apart p.jobs_nodup fun _ => p.mem_jobs.1).imp (by simp [Task.Apart, plain]))
  have paid := sumOver_le fun job mem =>
    valid.cheapest_le (p.mem_jobs.1 mem) road.horizon (hold job (p.mem_jobs.1 mem))
  simp only [Road.own, Int.natCast_mul, sumOver_add, sumOver_sub, sumOver_mul] at paid
  exact divideUp_le valid.bill.scale_pos (by unfold Problem.total; omega)

end Minsum
