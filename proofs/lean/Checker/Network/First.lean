import Checker.Network.Pair
import Checker.Network.Track
import Checker.Orders

/-! # The first network has a node for each tick, and every order is one of its walks -/

namespace Minsum.Problem

variable (p : Problem)

/-- An order as a walk. -/
def visits : Nat → List Nat → List Visit
  | _, [] => []
  | free, job :: rest => ⟨job, p.runEnd free job⟩ :: visits (p.runEnd free job) rest

def work (jobs : List Nat) : Int := sumOver jobs fun job => p.duration job

/-- The time before which no order of all jobs ends: a release, plus the work released from then. -/
def earliestEnd : Nat :=
  if p.isStep then 0 else maxOver p.jobs fun job =>
    p.release job + (p.work (p.jobs.filter (p.release job ≤ p.release ·))).toNat

def latestEnd : Nat :=
  let latest := maxOver p.jobs p.release + (p.work p.jobs).toNat
  if p.isStep then min latest (maxOver p.jobs p.due) else latest

def firstNetwork : Checked Network := do
  let earliest := p.earliestEnd
  let latest := p.latestEnd
  Network.requireRoom (p.size * latest)
  require (p.size ≤ Arc.jobLimit) "checking this certificate would take too many arcs"
  return .ofLabels (Array.range (latest + 1)) id (earliest ≤ ·) fun time =>
    collect p.size fun job =>
      let stop := p.runEnd time job
      if stop ≤ latest && (!p.isStep || stop ≤ p.due job) then some (.to stop job) else none

/-- An order of all jobs or, under a step, of some that are all on time in it. -/
structure IsOrder (order : List Nat) : Prop where
  once : order.Nodup
  known : order ⊆ p.jobs
  complete : p.isStep = false → order.Perm p.jobs
  on_time : p.isStep → p.orderCost 0 order = 0

variable {p}

@[simp] theorem visits_jobs (free : Nat) (order : List Nat) :
    (p.visits free order).map (·.job) = order := by
  induction order generalizing free <;> simp [visits, *]

theorem Settled.allowed {free : Nat} {order : List Nat} (settled : p.Settled free order) :
    Network.Allowed p.isRuledOut free (p.visits free order) := by
  induction order generalizing free with
  | nil => trivial
  | cons job rest ih => exact ⟨by cases rest <;> simp_all [visits, Settled], ih settled.2⟩

theorem visits_orderly {free : Nat} {order : List Nat} (once : order.Nodup)
    (long : ∀ job ∈ order, 0 < p.duration job) :
    Network.IsOrderly (p.visits free order) ∧
      ∀ visit ∈ p.visits free order, visit.job ∈ order ∧ free < visit.stop := by
  induction order generalizing free with
  | nil => simp [visits, Network.IsOrderly]
  | cons job rest ih =>
    have := @ih (p.runEnd free job) once.of_cons (by grind)
    have : free < p.runEnd free job := by grind [runEnd]
    simp only [visits, Network.IsOrderly, List.pairwise_cons] at *
    grind

theorem work_nonneg (jobs : List Nat) : 0 ≤ p.work jobs :=
  sumOver_nonneg fun _ _ => Int.natCast_nonneg _

private theorem work_after (time : Nat) (order : List Nat) (free : Nat) :
    max free time + p.work (order.filter (time ≤ p.release ·)) ≤
      max (order.foldl p.runEnd free) time := by
  induction order generalizing free with
  | nil => simp [work]
  | cons job rest ih =>
    have := ih (p.runEnd free job)
    clear ih
    by_cases h : time ≤ p.release job <;> simp [work, h, runEnd] at this ⊢ <;> omega

private theorem earliestEnd_le (wellFormed : p.WellFormed) {order : List Nat}
    (isOrder : p.IsOrder order) : p.earliestEnd ≤ order.foldl p.runEnd 0 := by
  unfold earliestEnd
  split
  · omega
  refine maxOver_le_iff.2 fun job mem => ?_
  have after := p.work_after (p.release job) order 0
  have own : p.work [job] ≤ p.work (p.jobs.filter (p.release job ≤ p.release ·)) :=
    sumOver_le_of_subset (by simp) (by simpa using mem) fun _ _ => Int.natCast_nonneg _
  have := wellFormed.duration_pos job (p.mem_jobs.1 mem)
  simp only [work, sumOver_perm ((isOrder.complete (by simp [*])).filter _), sumOver_cons,
    sumOver_nil] at *
  omega

private theorem visits_fit (wellFormed : p.WellFormed) {order : List Nat} {free : Nat}
    (known : order ⊆ p.jobs) (onTime : p.isStep → p.orderCost free order = 0) :
    ∀ visit ∈ p.visits free order, visit.job < p.size ∧ (p.isStep → visit.stop ≤ p.due visit.job) ∧
      visit.stop ≤ max free (maxOver p.jobs p.release) + p.work order := by
  induction order generalizing free with
  | nil => simp [visits]
  | cons job rest ih =>
    obtain ⟨mem, known⟩ := List.cons_subset.1 known
    have := le_maxOver p.release mem
    have := p.work_nonneg rest
    have := wellFormed.weight_pos job (p.mem_jobs.1 mem)
    have later := @ih (p.runEnd free job) known (by grind [orderCost])
    refine List.forall_mem_cons.2 ⟨⟨p.mem_jobs.1 mem, by grind [orderCost, cost, Task.cost], ?_⟩,
      fun visit h => ⟨(later visit h).1, (later visit h).2.1, ?_⟩⟩
    · simp only [work, sumOver_cons, runEnd] at *; omega
    · have := (later visit h).2.2
      simp only [work, sumOver_cons, runEnd] at *; omega

theorem firstNetwork_has (wellFormed : p.WellFormed) {net : Network} {order : List Nat}
    (ok : p.firstNetwork = .ok net) (isOrder : p.IsOrder order) : net.Has (p.visits 0 order) := by
  simp only [firstNetwork, bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨-, few, built⟩ := ok
  have node {time} (h : time ≤ p.latestEnd) :=
    built ▸ Network.ofLabels_at (labels := Array.range (p.latestEnd + 1)) (node := time)
      (label := time) (by grind) ..
  have fits : ∀ visit ∈ p.visits 0 order,
      visit.job < p.size ∧ (p.isStep → visit.stop ≤ p.due visit.job) ∧
        visit.stop ≤ p.latestEnd := by
    intro visit mem
    have fit := visits_fit wellFormed isOrder.known isOrder.on_time visit mem
    have : p.work order ≤ p.work p.jobs :=
      sumOver_le_of_subset isOrder.once isOrder.known fun _ _ => Int.natCast_nonneg _
    have := le_maxOver p.due (p.mem_jobs.2 fit.1)
    grind [latestEnd]
  suffices ∀ free ≤ p.latestEnd, (∀ visit ∈ p.visits free order,
      visit.job < p.size ∧ (p.isStep → visit.stop ≤ p.due visit.job) ∧ visit.stop ≤ p.latestEnd) →
      p.earliestEnd ≤ order.foldl p.runEnd free → net.Leads free (p.visits free order) from
    ⟨(node (Nat.zero_le _)).2.1, this 0 (Nat.zero_le _) fits (earliestEnd_le wellFormed isOrder)⟩
  clear fits isOrder built
  induction order with
  | nil => exact fun free h _ late => ⟨(node h).1, by simpa [(node h).2.2.1] using late⟩
  | cons job rest ih =>
    intro free h fits late
    obtain ⟨⟨known, onTime, within⟩, fits⟩ := List.forall_mem_cons.1 fits
    refine ⟨.to (p.runEnd free job) job, ?_, ?_⟩
    · rw [(node h).2.2.2]
      exact mem_collect.2 ⟨job, known, if_pos (by grind)⟩
    · rw [Arc.job_to (by grind), Arc.head_to (by grind)]
      exact ⟨rfl, (node within).2.1, ih _ within fits late⟩

end Minsum.Problem
