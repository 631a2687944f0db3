import Checker.Network.First
import Checker.Network.Prune

/-!
# The witness `walks`

Suppose that a schedule costs less than is claimed. Then so does a settled order. It is a walk of
the first network, and pairing, tracking and pruning all keep it. Yet no walk is left.
docs/walks.md defines the witness.
-/

namespace Minsum

structure Walks.Stage where
  pairs : Bool
  tracked : List Nat
  multipliers : Array Int

structure Walks where
  cost : Int
  denominator : Int
  stages : List Walks.Stage

namespace Walks

open Network

variable (p : Problem) (cost : Int) (scale : Nat)

/-- What every walk pays in return for its credits. A job that is left out pays its weight. -/
def charge (multiplier : Nat → Int) : Int :=
  sumOver p.jobs fun job =>
    if p.isStep then min (multiplier job) (scale * p.weight job) else multiplier job

def pruneBy (multipliers : Array Int) (net : Network) : Checked Network :=
  let multiplier job := multipliers.getD job 0
  let rebate := maxOver p.jobs fun job => (multiplier job).toNat
  let markups := (Array.range p.size).map fun job => (rebate - multiplier job).toNat
  net.prune (fun job stop => scale * p.cost job stop + markups.getD job 0) rebate
    (scale * (cost - 1) - charge p scale multiplier)

/-- Every job's window comes from `net`, the network before any of them was tracked. -/
def trackAll (net : Network) : List Nat → Network → Checked Network
  | [], current => pure current
  | job :: rest, current => do trackAll net rest (← current.track (← net.window job) p.isStep)

def Stage.apply (stage : Stage) (net : Network) : Checked Network := do
  let net ← if stage.pairs then net.pair p.isRuledOut else pure net
  pruneBy p cost scale stage.multipliers (← trackAll p net stage.tracked net)

def refute : List Stage → Network → Checked Unit
  | [], _ => throw s!"the stages leave a walk that may cost less than {cost}"
  | stage :: rest, net => do
    let net ← stage.apply p cost scale net
    if net.hasFinal then refute rest net

def derive (witness : Walks) (p : Problem) : Checked Int := do
  let tracked := witness.stages.flatMap (·.tracked)
  require (p.isBroadcast = false) "a witness of kind 'walks' says nothing about this objective"
  require (0 < witness.denominator) s!"the multipliers have denominator {witness.denominator}"
  require ((∀ job ∈ tracked, job < p.size) ∧ tracked.Nodup) "a tracked job is unknown or repeated"
  requireAll witness.stages fun stage => require (stage.multipliers.size = p.size)
    s!"there are {stage.multipliers.size} multipliers for {p.size} jobs"
  refute p witness.cost witness.denominator.toNat witness.stages (← p.firstNetwork)
  return witness.cost

/-- A settled order that costs less than is claimed, with the weight of the jobs that it omits. -/
structure Counterexample (order : List Nat) : Prop where
  isOrder : p.IsOrder order
  settled : p.Settled 0 order
  cheap : p.orderCost 0 order + sumOver p.jobs (p.weight ·) - sumOver order (p.weight ·) < cost

variable {p cost scale} {order : List Nat} {net new : Network}

theorem exists_counterexample (wellFormed : p.WellFormed) (plain : p.isBroadcast = false)
    {start : Nat → Nat} (valid : p.Valid start) (cheap : p.total start < cost) :
    ∃ order, Counterexample p cost order := by
  let runs job : Bool := !p.isStep || start job + p.duration job ≤ p.due job
  obtain ⟨first, same, le⟩ :=
    p.exists_order wellFormed plain valid (List.filter_sublist (p := runs))
  have once := same.nodup_iff.2 (p.jobs_nodup.sublist List.filter_sublist)
  obtain ⟨order, alike, cheaper, settled⟩ := p.exists_settled once
  replace same := alike.trans same
  refine ⟨order, ⟨alike.nodup_iff.2 once, fun _ h => (List.mem_filter.1 (same.subset h)).1,
    fun ramp => ?_, fun step => ?_⟩, settled, ?_⟩
  · rwa [List.filter_eq_self.2 (by simp [runs, ramp])] at same
  · rw [sumOver_congr (g := fun _ => 0) (by grind [Problem.cost, Task.cost]), sumOver_zero] at le
    omega
  · rw [Problem.total, sumOver_split runs, sumOver_congr (items := p.jobs.filter (!runs ·))
      (g := (p.weight ·)) (by grind [Problem.cost, Task.cost])] at cheap
    rw [sumOver_perm same, sumOver_split (items := p.jobs) runs]
    omega

private theorem charge_le (isOrder : p.IsOrder order) (multiplier : Nat → Int) :
    charge p scale multiplier ≤ sumOver order multiplier +
      scale * (sumOver p.jobs (p.weight ·) - sumOver order (p.weight ·)) := by
  cases step : p.isStep with
  | false => simp [charge, step, sumOver_perm (isOrder.complete step)]
  | true =>
    let excess job := scale * p.weight job - min (multiplier job) (scale * p.weight job)
    have all := sumOver_le_of_subset (f := excess) isOrder.once isOrder.known (by grind)
    have own : sumOver order (fun job => min (multiplier job) (scale * p.weight job)) ≤
        sumOver order multiplier := sumOver_le (by grind)
    simp only [excess, sumOver_sub, sumOver_mul] at all
    simp only [charge, step, if_true, Int.mul_sub]
    omega

private theorem value_visits {price : Nat → Nat → Nat} {rebate : Nat} {multiplier : Nat → Int}
    (free : Nat) (priced : ∀ job ∈ order, ∀ stop,
      (price job stop - rebate : Int) = scale * p.cost job stop - multiplier job) :
    value price rebate (p.visits free order) =
      scale * p.orderCost free order - sumOver order multiplier := by
  induction order generalizing free with
  | nil => simp [value, Problem.visits, Problem.orderCost]
  | cons job rest ih =>
    have := ih (p.runEnd free job) (by grind)
    have := priced job List.mem_cons_self (p.runEnd free job)
    simp only [value, Problem.visits, Problem.orderCost, sumOver_cons] at *
    grind

theorem pruneBy_has {multipliers : Array Int} (counter : Counterexample p cost order)
    (ok : pruneBy p cost scale multipliers net = .ok new) (has : net.Has (p.visits 0 order)) :
    new.Has (p.visits 0 order) := by
  refine prune_has ok has ?_
  rw [value_visits (scale := scale) (multiplier := (multipliers.getD · 0))]
  · have := charge_le (scale := scale) counter.isOrder (multipliers.getD · 0)
    have := Int.mul_le_mul_of_nonneg_left (Int.le_sub_one_of_lt counter.cheap)
      (Int.natCast_nonneg scale)
    grind
  · intro job mem stop
    have known := counter.isOrder.known mem
    have := le_maxOver (fun job => (multipliers.getD job 0).toNat) known
    generalize maxOver _ _ = rebate at *
    rw [Array.getD_eq_getD_getElem? (xs := Array.map _ _)]
    simp [p.mem_jobs.1 known] at this ⊢
    omega

theorem trackAll_has (wellFormed : p.WellFormed) (isOrder : p.IsOrder order) {jobs : List Nat}
    {current : Network} (known : ∀ job ∈ jobs, job < p.size)
    (ok : trackAll p net jobs current = .ok new) (had : net.Has (p.visits 0 order))
    (has : current.Has (p.visits 0 order)) : new.Has (p.visits 0 order) := by
  induction jobs generalizing current with
  | nil => exact pure_ok.1 ok ▸ has
  | cons job rest ih =>
    simp only [trackAll, bind_ok] at ok
    obtain ⟨window, found, next, tracked, ok⟩ := ok
    obtain ⟨rfl, holds⟩ := window_holds found had.2
    have orderly := p.visits_orderly (free := 0) isOrder.once fun job h =>
      wellFormed.duration_pos job (p.mem_jobs.1 (isOrder.known h))
    refine ih (by grind) ok (track_has tracked has orderly.1 holds ?_)
    cases step : p.isStep with
    | true => exact .inl rfl
    | false =>
      have := (isOrder.complete step).mem_iff.2 (p.mem_jobs.2 (known _ List.mem_cons_self))
      exact .inr (List.mem_map.1 (by rwa [p.visits_jobs]))

theorem refute_fails (wellFormed : p.WellFormed) (counter : Counterexample p cost order)
    {stages : List Stage} (known : ∀ stage ∈ stages, ∀ job ∈ stage.tracked, job < p.size)
    (has : net.Has (p.visits 0 order)) : refute p cost scale stages net ≠ .ok () := by
  induction stages generalizing net with
  | nil => simp [refute]
  | cons stage rest ih =>
    intro ok
    obtain ⟨new, applied, ok⟩ := bind_ok.1 ok
    obtain ⟨paired, has, applied⟩ : ∃ paired : Network, paired.Has (p.visits 0 order) ∧
        trackAll p paired stage.tracked paired >>= pruneBy p cost scale stage.multipliers =
          .ok new := by
      unfold Stage.apply at applied
      split at applied <;> obtain ⟨paired, made, applied⟩ := bind_ok.1 applied
      · exact ⟨paired, pair_has made has counter.settled.allowed, applied⟩
      · exact ⟨paired, pure_ok.1 made ▸ has, applied⟩
    obtain ⟨tracked, made, pruned⟩ := bind_ok.1 applied
    replace has := pruneBy_has counter pruned <|
      trackAll_has wellFormed counter.isOrder (known _ List.mem_cons_self) made has has
    exact ih (by grind) has (by simpa [has.2.hasFinal] using ok)

theorem sound (witness : Walks) : Sound witness.derive := by
  intro p bound wellFormed ok start valid
  simp only [derive, bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨plain, -, ⟨known, -⟩, -, net, first, refuted, rfl⟩ := ok
  refine Int.not_lt.1 fun cheap => ?_
  obtain ⟨order, counter⟩ := exists_counterexample wellFormed plain valid cheap
  exact refute_fails wellFormed counter
    (fun stage a job b => known job (List.mem_flatMap.2 ⟨stage, a, b⟩))
    (p.firstNetwork_has wellFormed first counter.isOrder) refuted

end Walks

end Minsum
