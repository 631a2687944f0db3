import Checker.Basic.Sums
import Checker.Network.Rebuild

/-!
# Pruning: keep what lies on a walk of small value

Unproved passes compute two numbers for each node: the least value with which a walk can reach it,
and the greatest with which it can still end within the limit. A proved pass checks that neither
rises along an arc by more than the arc's value, which is all that soundness needs.

Natural numbers are fast up to 2^63, but integers only up to 2^31. So a visit's value is held as
its `price` less a `rebate`, and every walk starts with a value that keeps it above 0.
-/

namespace Minsum.Network

variable (net : Network) (price : (job stop : Nat) → Nat) (rebate : Nat)

def value (walk : List Visit) : Int := sumOver walk fun visit => price visit.job visit.stop - rebate

@[inline] def priceOf (arc : Arc) : Nat := price arc.job (net.time arc.head)

@[specialize] def forward (start far : Nat) : Array Nat :=
  net.size.fold (init := (Array.replicate net.size far).setIfInBounds 0 start) fun node _ least =>
    let here := least.getD node 0
    (net.arcs node).foldl (init := least) fun least arc =>
      let there := here + net.priceOf price arc - rebate
      if there < least.getD arc.head 0 then least.setIfInBounds arc.head there else least

@[specialize] def backward (ceiling : Nat) : Array Nat :=
  net.size.foldRev (init := Array.replicate net.size 0) fun node _ most =>
    most.setIfInBounds node <|
      (net.arcs node).foldl (init := if net.isFinal node then ceiling else 0) fun here arc =>
        max here (most.getD arc.head 0 + rebate - net.priceOf price arc)

/-- Keep the walks whose value is at most `limit`. -/
@[specialize] def prune (limit : Int) : Checked Network := do
  let greatestFall := rebate * net.times.foldl max 0
  let start := 2 * greatestFall + 1
  let ceiling := (start + limit).toNat
  let least := net.forward price rebate start (ceiling + start)
  let most := net.backward price rebate ceiling
  let isValid := net.allArcs fun node arc =>
    let paid := net.priceOf price arc
    least.getD arc.head 0 + rebate ≤ least.getD node 0 + paid &&
      most.getD arc.head 0 + rebate ≤ most.getD node 0 + paid
  let endsWell := allBelow net.size fun node => !net.isFinal node || ceiling ≤ most.getD node 0
  require (least.getD 0 0 ≤ start ∧ isValid ∧ endsWell) "the checker miscounted a distance"
  net.rebuild {
    count := net.size
    original node := node
    isKept node := least.getD node 0 ≤ most.getD node 0 || node == 0
    isFinal node := net.isFinal node && least.getD node 0 ≤ ceiling
    route node _ arc :=
      if least.getD node 0 + net.priceOf price arc ≤ most.getD arc.head 0 + rebate then
        some arc.head
      else none }

variable {net price rebate}

theorem prune_has {new : Network} {limit : Int} {walk : List Visit}
    (ok : net.prune price rebate limit = .ok new) (has : net.Has walk)
    (cheap : value price rebate walk ≤ limit) : new.Has walk := by
  simp only [prune, bind_ok, require_ok, exists_unit, allBelow_iff] at ok
  generalize 2 * (rebate * net.times.foldl max 0) + 1 = start at ok
  have roomy : start + limit ≤ (start + limit).toNat := Int.self_le_toNat _
  generalize (start + limit).toNat = ceiling at ok roomy
  generalize net.forward price rebate start _ = least at ok
  generalize net.backward price rebate ceiling = most at ok
  obtain ⟨⟨source, isValid, endsWell⟩, ok⟩ := ok
  have valid {node arc} (mem : arc ∈ net.arcs node) :
      least.getD arc.head 0 + rebate ≤ least.getD node 0 + net.priceOf price arc ∧
        most.getD arc.head 0 + rebate ≤ most.getD node 0 + net.priceOf price arc := by
    simpa using allArcs_imp isValid mem
  have toGo : ∀ rest node, net.Leads node rest →
      ceiling ≤ most.getD node 0 + value price rebate rest := by
    intro rest
    induction rest with
    | nil => intro node leads; simpa [value, leads.2] using endsWell node leads.1
    | cons visit rest ih =>
      rintro node ⟨arc, mem, job, stop, leads⟩
      have := ih _ leads
      have := valid mem
      simp only [value, sumOver_cons, priceOf, job, stop] at *
      omega
  let On node rest := net.Leads node rest ∧ least.getD node 0 + value price rebate rest ≤ ceiling
  refine rebuild_has (On := On) ok ⟨?_, ?_, ?_⟩ has.1 ⟨has.2, by omega⟩
  all_goals clear ok
  · rintro node rest ⟨leads, within⟩
    have := toGo _ _ leads
    exact ⟨leads.lt_size, by simp only [Bool.or_eq_true, decide_eq_true_eq]; omega⟩
  · rintro node ⟨leads, within⟩
    simpa [value, leads.2] using within
  · rintro node visit rest ⟨⟨arc, mem, job, stop, leads⟩, within⟩
    obtain ⟨place, found⟩ := Array.getElem?_of_mem mem
    have := toGo _ _ leads
    have := valid mem
    refine ⟨place, arc, arc.head, found, job, if_pos ?_, stop, leads, ?_⟩ <;>
      simp only [value, sumOver_cons, priceOf, job, stop] at * <;> omega

end Minsum.Network
