import Checker.Tolls.Bids

/-!
# Tolls for broadcast

Each request has a bid, and offers every broadcast of its page the excess of that bid over its own
part there. If no broadcast is offered more than it pays, then the bids add up to a bound.
-/

namespace Minsum.Road

variable (road : Road) (p : Problem) (bid : Nat → Int)

def offer (start job : Nat) : Int :=
  if p.release job ≤ start then max 0 (bid job - road.own p job start) else 0

/-- Check the offers to broadcasts like that of `lead`, at all starts from `start` on.

`active` holds the requests that may still offer something, and `coming` those that are not yet
released, by rising release. Offers are convex on a straight stretch, so its two ends suffice. -/
def checkOffers (lead far : Nat) : (fuel start : Nat) → (active coming : List Nat) → Bool
  | 0, _, _, _ => false
  | _, _, [], [] => true
  | fuel + 1, start, active, coming =>
    if coming.head?.any (p.release · ≤ start) then
      checkOffers lead far fuel start (coming.head! :: active) coming.tail
    else
      let most := coming.head?.elim far (p.release · - start - 1)
      let lines := active.map fun job => (job, road.ownLine p job start most)
      let paid := if active = [] then ⟨0, 0, most⟩ else road.paymentLine p lead start most
      let last := minOver (most :: paid.last :: lines.map (·.2.last)) id
      let isCovered k :=
        sumOver lines (fun (job, own) => max 0 (bid job - own.after k)) ≤ paid.after k
      let next := start + last + 1
      isCovered 0 && isCovered last &&
        checkOffers lead far fuel next
          (active.filter fun job => road.own p job next < bid job) coming

/-- No toll rises faster than its request's cost, so waiting never makes an offer higher. -/
def IsCapped : Prop :=
  ∀ job < p.size, ∀ rate ∈ (road.toll job).rates, rate ≤ road.bill.scale * p.weight job

variable {road p bid}

private theorem own_mono (valid : road.Valid p) (wellFormed : p.WellFormed) (shares : p.isBroadcast)
    (capped : road.IsCapped p) {job a b : Nat} (known : job < p.size) (released : p.release job ≤ a)
    (le : a ≤ b) : road.own p job a ≤ road.own p job b := by
  induction le with
  | refl => omega
  | @step b le ih =>
    have toll := valid.tolls job known
    have rise := toll.upTo_add (k := 1) (toll.steady_pos b Nat.one_pos)
    have : (road.toll job).rate ((road.toll job).period b) ≤ road.bill.scale * p.weight job := by
      rw [Bill.rate, Array.getD]
      split
      · exact capped job known _ (Array.getElem_mem _)
      · omega
    have late : b + 1 + p.duration job - (p.task job).due =
      b + p.duration job - (p.task job).due + 1 := by
      have : (p.task job).due = _ := wellFormed.broadcast_due shares job known
      have : a ≤ b := le
      omega
    refine Int.le_trans ih ?_
    simp only [own, Problem.cost, wellFormed.broadcast_ramp shares, Task.cost_ramp,
      Nat.succ_eq_add_one, late, Nat.mul_add, Nat.mul_one, rise, Problem.weight] at this ⊢
    omega

private theorem covered_between {α : Type} {items : List α} {bid : α → Int} {own : α → Line}
    {paid : Line} {k last : Nat} (within : k ≤ last)
    (ends : ∀ k, k = 0 ∨ k = last →
      sumOver items (fun a => max 0 (bid a - (own a).after k)) ≤ paid.after k) :
    sumOver items (fun a => max 0 (bid a - (own a).after k)) ≤ paid.after k := by
  let some := items.filter fun a => (own a).after k < bid a
  let slack : Line := ⟨paid.value - sumOver some fun a => bid a - (own a).value,
    paid.slope + sumOver some fun a => (own a).slope, last⟩
  have slackAt (t : Nat) : slack.after t = paid.after t - sumOver items fun a =>
      if (own a).after k < bid a then bid a - (own a).after t else 0 := by
    have := sumOver_filter (items := items) (f := fun a => bid a - (own a).after t)
      fun a => (own a).after k < bid a
    simp only [decide_eq_true_eq] at this
    rw [← this]
    simp only [slack, some, Line.after, Int.mul_comm _ (t : Int), sumOver_sub, sumOver_add,
      sumOver_mul, Int.mul_add]
    omega
  have least := slack.least_le (Nat.zero_le k) within
  rw [Line.least] at least
  have atEnd := ends (if slack.slope < 0 then last else 0) (by split <;> simp)
  generalize (if slack.slope < 0 then last else 0) = t at least atEnd
  rw [slackAt, slackAt] at least
  rw [sumOver_congr (g := fun a => if (own a).after k < bid a then bid a - (own a).after k else 0)
    (by omega)]
  have := Int.le_trans (sumOver_le (f := fun a =>
    if (own a).after k < bid a then bid a - (own a).after t else 0) (by omega)) atEnd
  omega

private theorem offers_unreleased {coming : List Nat} {start far k : Nat}
    (unreleased : ¬ coming.head?.any (p.release · ≤ start))
    (sorted : coming.Pairwise (p.release · ≤ p.release ·))
    (within : k ≤ coming.head?.elim far (p.release · - start - 1)) :
    sumOver coming (road.offer p bid (start + k)) = 0 := by
  refine (sumOver_congr fun job mem => ?_).trans (sumOver_zero _)
  rw [offer, if_neg]
  cases coming <;> grind [List.pairwise_cons]

theorem checkOffers_le (valid : road.Valid p) (wellFormed : p.WellFormed) (shares : p.isBroadcast)
    (capped : road.IsCapped p) {lead far fuel start time : Nat} {active coming : List Nat}
    (ok : road.checkOffers p bid lead far fuel start active coming)
    (ready : ∀ job ∈ active, job < p.size ∧ p.release job ≤ start)
    (known : ∀ job ∈ coming, job < p.size)
    (sorted : coming.Pairwise (p.release · ≤ p.release ·)) (after : start ≤ time) :
    sumOver active (road.offer p bid time) + sumOver coming (road.offer p bid time) ≤
      road.payment p lead time := by
  fun_induction checkOffers with
  | case1 => contradiction
  | case2 => simpa using valid.payment_nonneg ..
  | case3 fuel start active coming _ released ih =>
    obtain _ | ⟨job, coming⟩ := coming
    · contradiction
    have := ih ok (List.forall_mem_cons.2
      ⟨⟨known job (.head _), by simpa [List.head!] using released⟩, ready⟩)
      (fun job mem => known job (.tail _ mem)) sorted.of_cons after
    simp only [List.head!, List.tail, sumOver_cons] at this ⊢
    omega
  | case4 fuel start active coming _ unreleased most lines paid last isCovered next ih =>
    simp only [Bool.and_eq_true, decide_eq_true_eq] at ok
    by_cases beyond : next ≤ time
    · refine Int.le_trans (Int.add_le_add_right ?_ _) (ih ok.2 (fun job mem =>
        (ready job (List.mem_filter.1 mem).1).imp_right (by omega)) known sorted beyond)
      refine sumOver_filter .. ▸ sumOver_le fun job mem => ?_
      have := own_mono valid wellFormed shares capped (ready job mem).1
        (by have := (ready job mem).2; omega) beyond
      simp only [offer, decide_eq_true_eq]; omega
    obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le after
    have within : k ≤ last := by omega
    have covered :=
      covered_between (items := lines) (bid := (bid ·.1)) (own := (·.2)) (paid := paid)
      within (by rintro _ (rfl | rfl); exact ok.1.1; exact ok.1.2)
    simp only [last, le_minOver_iff (List.cons_ne_nil _ _), List.forall_mem_cons, lines,
      List.forall_mem_map, id] at within
    rw [offers_unreleased unreleased sorted within.1, Int.add_zero]
    rw [sumOver_map] at covered
    refine Int.le_trans (Int.le_trans (sumOver_le fun job mem => ?_) covered) ?_
    · have := valid.ownLine_below (ready job mem).1 start most k (within.2.2 job mem)
      simp only [offer]; omega
    · by_cases idle : active = []
      · simpa [paid, idle, Line.after] using valid.payment_nonneg ..
      · simp only [paid, idle] at within ⊢
        exact valid.paymentLine_below lead start most k within.2.1

end Minsum.Road
