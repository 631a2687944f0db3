import Checker.Tolls.Broadcast

/-! # The witness `tolls`, for jobs and for broadcast -/

namespace Minsum.Tolls

def forBroadcast (witness : Tolls) (p : Problem) : Checked Int := do
  let road ← Road.of p witness
  requireAll p.jobs fun job =>
    require (0 < (road.toll job).last ∧
        ∀ rate ∈ (road.toll job).rates, rate ≤ road.bill.scale * p.weight job)
      s!"toll {job} names no moment, or exceeds its request's weight"
  let sorted := p.jobs.mergeSort fun a b =>
    p.page a < p.page b || p.page a == p.page b && p.release a ≤ p.release b
  let pages := sorted.splitBy (p.page · == p.page ·)
  let bids := road.bids p pages
  let far := road.horizon + 1
  require (pages.flatten = sorted ∧ isDistinct (pages.map (p.page ·.head!)))
    "the checker mixed up pages"
  requireAll pages fun requests =>
    require ((∀ job ∈ requests, p.page job = p.page requests.head!) ∧
      firstClash (p.release · ≤ p.release ·) requests = none ∧
      road.checkOffers p (bids.getD · 0) requests.head! far (2 ^ 60) 0 [] requests)
      "the checker found bids that are too high"
  return divideUp (sumOver p.jobs (bids.getD · 0) - road.bill.total) road.bill.scale

def derive (witness : Tolls) (p : Problem) : Checked Int :=
  if p.isBroadcast then witness.forBroadcast p
  else witness.forJobs p fun job => ⟨p.release job, none⟩

/-- Pick one item of each kind, to pay for all of its kind. -/
private theorem exists_leaders {kind : Nat → Nat × Nat} {offer pays : Nat → Int} (items : List Nat)
    (covered : ∀ a ∈ items, sumOver (items.filter (kind · = kind a)) offer ≤ pays a) :
    ∃ leaders, leaders ⊆ items ∧ leaders.Pairwise (kind · ≠ kind ·) ∧
      sumOver items offer ≤ sumOver leaders pays := by
  match items with
  | [] => exact ⟨[], by simp⟩
  | first :: rest =>
    obtain ⟨leaders, inside, differ, le⟩ := @exists_leaders kind offer pays
      (rest.filter fun b => !decide (kind b = kind first)) fun a mem => by
        have own := covered a (by grind)
        rwa [List.filter_cons_of_neg (by grind),
          List.filter_congr (q := fun b => kind b = kind a && !decide (kind b = kind first))
            (by grind),
          ← List.filter_filter] at own
    refine ⟨first :: leaders, by grind, List.pairwise_cons.2 ⟨by grind, differ⟩, ?_⟩
    have := covered first List.mem_cons_self
    rw [sumOver_split (kind · = kind first),
      List.filter_cons_of_neg (p := fun b => !decide (kind b = kind first))
      (by simp), sumOver_cons]
    omega
termination_by items.length
decreasing_by exact Nat.lt_succ_of_le (List.length_filter_le ..)

private theorem offers_le {p : Problem} {road : Road} {bid : Nat → Int} {start : Nat → Nat}
    (valid : road.Valid p) (schedule : p.Valid start)
    (covered : ∀ job ∈ p.jobs, ∀ time,
      sumOver (p.jobs.filter (p.page · = p.page job)) (road.offer p bid time) ≤
        road.payment p job time) :
    sumOver p.jobs bid ≤ road.bill.total + road.bill.scale * p.total start := by
  obtain ⟨runs, known, differ, le⟩ := exists_leaders (kind := fun job => (p.page job, start job))
    (offer := fun job => road.offer p bid (start job) job)
    (pays := fun job => road.payment p job (start job)) p.jobs fun job mem => by
      refine Int.le_trans ?_ (covered job mem _)
      simp only [sumOver_filter]
      exact sumOver_le (by grind [Road.offer])
  have refunded := valid.payments_le schedule known <| differ.imp_of_mem fun {a b} ha hb _ => by
    have := schedule.no_overlap a (p.mem_jobs.1 (known ha)) b (p.mem_jobs.1 (known hb))
    grind
  have bids : sumOver p.jobs bid ≤
      sumOver p.jobs fun job => road.own p job (start job) + road.offer p bid (start job) job :=
    sumOver_le fun job mem => by
      have := schedule.released job (p.mem_jobs.1 mem)
      simp only [Road.offer]; omega
  simp only [Road.own, Int.natCast_mul, sumOver_add, sumOver_sub, sumOver_mul] at bids
  unfold Problem.total; omega

theorem forBroadcast_le {witness : Tolls} {p : Problem} {bound : Int} (wellFormed : p.WellFormed)
    (shares : p.isBroadcast) (ok : witness.forBroadcast p = .ok bound) : p.LowerBound bound := by
  intro start schedule
  simp only [forBroadcast, bind_ok, require_ok, requireAll_ok, exists_unit, pure_ok] at ok
  obtain ⟨road, made, capped, ok⟩ := ok
  generalize List.splitBy _ _ = pages at ok
  obtain ⟨⟨flat, distinct⟩, checked, rfl⟩ := ok
  have valid := Road.of_valid made
  have member job : job ∈ p.jobs ↔ ∃ requests ∈ pages, job ∈ requests := by
    rw [← List.mem_flatten, flat, List.mem_mergeSort]
  refine divideUp_le valid.bill.scale_pos (Int.sub_left_le_of_le_add ?_)
  refine offers_le valid schedule fun job mem time => ?_
  obtain ⟨requests, listed, own⟩ := (member job).1 mem
  obtain ⟨onePage, sorted, offers⟩ := checked requests listed
  have known a (mem : a ∈ requests) := p.mem_jobs.1 ((member a).2 ⟨_, listed, mem⟩)
  have le := Road.checkOffers_le valid wellFormed shares
    (fun a h => (capped a (p.mem_jobs.2 h)).2) offers (by simp) known
    ((pairwise_of_firstClash (by grind) sorted).imp of_decide_eq_true) (Nat.zero_le time)
  have alike : road.payment p requests.head! time = road.payment p job time := by
    have lead : requests.head! ∈ requests := by cases requests <;> simp_all [List.head!]
    simp only [Road.payment, Road.HoldsUp, Problem.group, shares, if_true, onePage job own,
      wellFormed.one_size shares job (known _ own) _ (known _ lead) (onePage job own)]
  rw [alike, sumOver_nil, Int.zero_add] at le
  refine Int.le_trans (sumOver_le_of_subset (p.jobs_nodup.filter _) (fun other same => ?_)
    (by simp only [Road.offer]; omega)) le
  obtain ⟨others, alsoListed, mem⟩ := (member other).1 (List.mem_filter.1 same).1
  have := either_of_pairwise (List.pairwise_map.1 (nodup_of_isDistinct distinct)) listed alsoListed
  have := (checked others alsoListed).1 other mem
  have := onePage job own
  have := (List.mem_filter.1 same).2
  clear checked capped le alike offers
  grind

theorem sound (witness : Tolls) : Sound witness.derive := by
  intro p bound wellFormed ok
  unfold derive at ok
  split at ok
  · exact forBroadcast_le wellFormed ‹_› ok
  · exact fun start schedule => forJobs_le ok (by simp [*]) schedule fun job known =>
      ⟨schedule.released job known, nofun⟩

end Minsum.Tolls
