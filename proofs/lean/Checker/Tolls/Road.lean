import Checker.Basic.Lists
import Checker.Basic.Sparse
import Checker.Parts
import Checker.Prices.Lines

/-!
# Prices on machine time, and tolls for holding a job up

Each job names a moment, no later than its earliest end. At most one run is on the machine across
that moment, and the job then starts after that run ends. So the toll that the run pays up to its
end is covered by a refund to the job up to its start.

A run pays no toll to the jobs of its own *group*: to itself, or for broadcast to its page.
-/

namespace Minsum

structure Tolls where
  tariff : Tariff
  tolls : Array Tariff

structure Road where
  bill : Bill
  tolls : Array Bill
  /-- The jobs by rising moment. -/
  byMoment : Array Nat

@[inline] def Problem.group (p : Problem) (job : Nat) : Nat :=
  if p.isBroadcast then p.page job else job

namespace Road

variable (road : Road) (p : Problem)

@[inline] def toll (job : Nat) : Bill := road.tolls.getD job default
@[inline] def moment (job : Nat) : Nat := (road.toll job).start 1

/-- Nothing is paid from this time on. -/
def horizon : Nat := maxOver (road.bill :: road.tolls.toList) fun bill => bill.start bill.last

structure Valid : Prop where
  bill : road.bill.Valid
  tolls : ∀ job < p.size, (road.toll job).Valid
  moments : ∀ job < p.size, road.moment job ≤ p.release job + p.duration job
  listed : road.byMoment.toList.Perm p.jobs

def of (witness : Tolls) : Checked Road := do
  let bill ← Bill.of witness.tariff
  require (witness.tolls.size = p.size) s!"there are {witness.tolls.size} tolls for {p.size} jobs"
  requireAll witness.tolls.toList fun toll => do
    require ((← Bill.of toll).scale = bill.scale) "a toll has another denominator"
  let road : Road := ⟨bill, witness.tolls.map (·.bill), #[]⟩
  requireAll p.jobs fun job => require (road.moment job ≤ p.release job + p.duration job)
    s!"toll {job} names no moment up to its job's earliest end"
  return { road with byMoment := (p.jobs.mergeSort (road.moment · ≤ road.moment ·)).toArray }

/-- A run of the job `own` from `start` holds the other one up. -/
abbrev HoldsUp (own start other : Nat) : Prop :=
  p.group other ≠ p.group own ∧ start < road.moment other ∧
    road.moment other < start + p.duration own

/-- What a run pays in prices and tolls. -/
def payment (own start : Nat) : Int :=
  road.bill.upTo (start + p.duration own) - road.bill.upTo start + sumOver p.jobs fun other =>
    if road.HoldsUp p own start other then (road.toll other).upTo (start + p.duration own) else 0

@[inline] def addToll (own start : Nat) (ray : Ray) (other : Nat) : Ray :=
  if road.HoldsUp p own start other then
    ray.add ((road.toll other).ray (start + p.duration own) (road.moment other - start - 1))
  else ray

/-- `payment` from this start on, for as long as it is straight, but at most `most` more ticks. -/
def paymentLine (own start most : Nat) : Line :=
  let (stop, count) := (start + p.duration own, road.byMoment.size)
  let low := bisect (start < road.moment road.byMoment[·]!) 0 count
  let high := bisect (stop ≤ road.moment road.byMoment[·]!) low count
  let most := if high < count then min most (road.moment road.byMoment[high]! - stop) else most
  let paid := (road.byMoment.extract low high).foldl (road.addToll p own start)
    (road.bill.ray stop most)
  paid.sub (road.bill.ray start most)

variable {road p}

theorem of_valid {witness : Tolls} (ok : of p witness = .ok road) : road.Valid p := by
  simp only [of, bind_ok, require_ok, requireAll_ok, exists_unit, pure_ok] at ok
  obtain ⟨bill, made, count, tolls, moments, rfl⟩ := ok
  refine ⟨Bill.of_valid made, fun job known => ?_,
    fun job known => moments job (p.mem_jobs.2 known), List.mergeSort_perm ..⟩
  obtain ⟨own, made, -⟩ := tolls witness.tolls[job] (by simp)
  simpa [toll, count, known, Bill.eq_of_ok made] using Bill.of_valid made

theorem Valid.payment_nonneg (valid : road.Valid p) (own start : Nat) :
    0 ≤ road.payment p own start :=
  Int.add_nonneg (by have := valid.bill.upTo_mono (Nat.le_add_right start (p.duration own)); omega)
    (sumOver_nonneg (by omega))

private theorem Valid.addTolls_le (valid : road.Valid p) {own start k : Nat} {others : List Nat}
    (known : others ⊆ p.jobs) (ray : Ray)
    (h : k ≤ (others.foldl (road.addToll p own start) ray).last) :
    k ≤ ray.last ∧ (others.foldl (road.addToll p own start) ray).after k ≤ ray.after k +
      sumOver others fun other => if road.HoldsUp p own (start + k) other
        then (road.toll other).upTo (start + k + p.duration own) else 0 := by
  induction others generalizing ray with
  | nil => simpa using h
  | cons other rest ih =>
    obtain ⟨mem, known⟩ := List.cons_subset.1 known
    obtain ⟨within, le⟩ := ih known _ h
    rw [List.foldl_cons, sumOver_cons]
    generalize List.foldl _ _ rest = result at *
    unfold addToll at within le
    split at within <;> rename_i held
    · obtain ⟨within, steady⟩ := Nat.le_min.1 within
      have := Nat.le_trans steady (Bill.ray_last ..)
      rw [if_pos held, Ray.after_add, (valid.tolls other (p.mem_jobs.1 mem)).ray_after steady,
        Nat.add_right_comm] at le
      rw [if_pos ⟨held.1, by omega, by omega⟩]
      omega
    · rw [if_neg held] at le
      omega

theorem Valid.paymentLine_below (valid : road.Valid p) (own start most : Nat) :
    (road.paymentLine p own start most).Below (road.payment p own) start := by
  intro k within
  simp only [paymentLine, ← Array.foldl_toList] at within ⊢
  generalize (if _ < road.byMoment.size then _ else most) = most at *
  have some (low high) : (road.byMoment.extract low high).toList.Sublist road.byMoment.toList := by
    simpa using (List.take_sublist ..).trans (List.drop_sublist ..)
  generalize bisect _ (bisect _ _ _) _ = high at *
  generalize bisect _ _ _ = low at *
  have known := (some low high).subset.trans valid.listed.subset
  obtain ⟨tail, head⟩ := Nat.le_min.1 within
  obtain ⟨steady, le⟩ := valid.addTolls_le known _ tail
  replace le := Int.le_trans le <| Int.add_le_add_left
    (sumOver_le_of_subset ((valid.listed.nodup_iff.2 p.jobs_nodup).sublist (some ..)) known
      (by omega)) _
  rw [valid.bill.ray_after steady, Nat.add_right_comm] at le
  rw [Ray.after_sub, valid.bill.ray_after head, payment]
  omega

/-- Runs that do not overlap pay at most the whole tariff and all refunds. -/
theorem Valid.payments_le (valid : road.Valid p) {start : Nat → Nat} (schedule : p.Valid start)
    {runs : List Nat} (known : runs ⊆ p.jobs)
    (apart : runs.Pairwise fun a b =>
      start a + p.duration a ≤ start b ∨ start b + p.duration b ≤ start a) :
    sumOver runs (fun own => road.payment p own (start own)) ≤
      road.bill.total + sumOver p.jobs fun job => (road.toll job).upTo (start job) := by
  have prices := valid.bill.refund (free := 0) (by simp) apart
  simp only [payment, sumOver_add]
  refine Int.add_le_add (by omega) (sumOver_comm .. ▸ sumOver_le fun job mem => ?_)
  rw [Problem.mem_jobs] at mem
  refine sumOver_exclusive (by omega) (apart.imp (by omega)) fun own runs held => ?_
  have := schedule.no_overlap job mem own (p.mem_jobs.1 (known runs)) (by grind)
  have := schedule.released job mem
  have := valid.moments job mem
  exact Int.ofNat_le.2 ((valid.tolls job mem).upTo_mono (by grind [Problem.group]))

end Road

end Minsum
