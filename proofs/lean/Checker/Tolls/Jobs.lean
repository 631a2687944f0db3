import Checker.Tolls.Bends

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
def slide (pass : Pass) (limit start : Nat) (slider : Slider) (best : Int) : Int :=
  if limit ≤ start then best else
  let own := road.ownLine p pass.job start (limit - start - 1)
  -- Payments are never negative, so they matter only where the job's own part is cheap.
  if best ≤ own.least 0 own.last then slide pass limit (start + own.last + 1) slider best else
  let slider := pass.advance start slider
  let line := own.add (road.sliderLine pass slider start own.last)
  slide pass limit (start + line.last + 1) slider (min best (line.least 0 line.last))
termination_by limit - start

def cheapest (pass : Pass) (horizon : Nat) (last : Option Nat) : Int :=
  let { job, first, .. } := pass
  match last with
  | some last => road.slide p pass (last + 1) first pass.slider
    (road.own p job first + (road.paymentLine p job first 0).value)
  | none =>
    let limit := max first (max horizon ((road.toll job).start (road.toll job).last))
    road.slide p pass limit first pass.slider (road.own p job limit)

variable {road p job} {pass : Pass}

theorem slide_le_best (limit start : Nat) (slider : Slider) (best : Int) :
    road.slide p pass limit start slider best ≤ best := by
  fun_induction slide <;> omega

theorem Valid.ownLine_below (valid : road.Valid p) (known : job < p.size) (start most : Nat) :
    (road.ownLine p job start most).Below (road.own p job) start := by
  intro k within
  obtain ⟨cost, refund⟩ := Nat.le_min.1 within
  rw [ownLine, Ray.after_sub, Task.ray_after cost, (valid.tolls job known).ray_after refund,
    Nat.add_right_comm]
  exact Int.le_refl _

theorem Valid.slide_le (valid : road.Valid p) (known : pass.job < p.size) {limit start time : Nat}
    {slider : Slider} (follows : road.Follows p pass slider start) (best : Int)
    (after : start ≤ time) (before : time < limit) : road.slide p pass limit start slider best ≤
      road.own p pass.job time + road.payment p pass.job time := by
  obtain ⟨k, offset⟩ := Nat.exists_eq_add_of_le after
  fun_induction slide generalizing k with
  | case1 => omega
  | case2 start slider best _ own dear ih =>
    by_cases within : k ≤ own.last
    · have := @slide_le_best road p pass limit (start + own.last + 1) slider best
      have : own.after k ≤ _ := offset ▸ valid.ownLine_below known start _ k within
      have := own.least_le (Nat.zero_le k) within
      have := valid.payment_nonneg pass.job time
      omega
    · exact ih (follows.later (by omega)) (by omega) (k - own.last - 1) (by omega)
  | case3 start slider best _ own _ moved line ih =>
    by_cases within : k ≤ line.last
    · have := @slide_le_best road p pass limit (start + line.last + 1) moved
        (min best (line.least 0 line.last))
      have : own.after k ≤ _ := valid.ownLine_below known start _ k (Nat.le_min.1 within).1
      have : (road.sliderLine pass moved start own.last).after k ≤ _ :=
        follows.below valid own.last k (Nat.le_min.1 within).2
      have : line.after k = _ := Line.after_add ..
      have := line.least_le (Nat.zero_le k) within
      subst offset
      omega
    · exact ih (follows.advance.later (by omega)) (by omega) (k - line.last - 1) (by omega)

theorem Valid.cheapest_le (valid : road.Valid p) (known : pass.job < p.size)
    (follows : road.Follows p pass pass.slider pass.first) (horizon : Nat) {last : Option Nat}
    {start : Nat} (hold : Starts.Hold ⟨pass.first, last⟩ start) :
    road.cheapest p pass horizon last ≤
      road.own p pass.job start + road.payment p pass.job start := by
  obtain _ | last := last
  case some => exact valid.slide_le known follows _ hold.1 (Nat.lt_succ_of_le (hold.2 _ rfl))
  let job := pass.job
  let limit := max pass.first (max horizon ((road.toll job).start (road.toll job).last))
  by_cases before : start < limit
  · exact valid.slide_le known follows _ hold.1 before
  refine Int.le_trans (slide_le_best ..)
    (show road.own p job limit ≤ road.own p job start + road.payment p job start from ?_)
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
  require (allBelow p.size fun job => (road.toll job).rate 0 = 0) "a toll rises before its moment"
  let horizon := road.horizon
  let heads := Timeline.of (road.bends p) Bend.moment
  let tails := Timeline.of (road.bends p) Bend.time
  let paid := sumOver p.jobs fun job =>
    road.cheapest p ⟨heads, tails, job, p.duration job, (windows job).first⟩ horizon
      (windows job).last
  return divideUp (paid - road.bill.total) road.bill.scale

theorem Tolls.forJobs_le {witness : Tolls} {p : Problem} {windows : Nat → Starts} {bound : Int}
    {start : Nat → Nat} (ok : witness.forJobs p windows = .ok bound) (plain : p.isBroadcast = false)
    (schedule : p.Valid start) (hold : ∀ job < p.size, (windows job).Hold (start job)) :
    bound ≤ p.total start := by
  simp only [forJobs, bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨road, made, flat, rfl⟩ := ok
  have valid := Road.of_valid made
  have refunded := valid.payments_le schedule (List.Subset.refl _)
    ((schedule.apart p.jobs_nodup fun _ => p.mem_jobs.1).imp (by simp [Task.Apart, plain]))
  have paid := sumOver_le fun job mem =>
    valid.cheapest_le (by exact p.mem_jobs.1 mem)
      (valid.follows plain (by simpa using flat) job (windows job).first) road.horizon
      (last := (windows job).last) (hold job (p.mem_jobs.1 mem))
  simp only [Road.own, Int.natCast_mul, sumOver_add, sumOver_sub, sumOver_mul] at paid
  exact divideUp_le valid.bill.scale_pos (by unfold Problem.total; omega)

end Minsum
