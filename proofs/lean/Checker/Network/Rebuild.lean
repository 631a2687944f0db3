import Checker.Network.Basic

/-!
# Making one network from another

Pairing, tracking and pruning all copy nodes and send each arc to some copy of its head, or drop it.
-/

namespace Minsum.Network

/-- How to make a new network. Its nodes are those of the copies below `count` that are kept. -/
structure Plan where
  count : Nat
  /-- The old node of which this is a copy. -/
  original : Nat → Nat
  isKept : Nat → Bool
  isFinal : Nat → Bool
  /-- The copy to which an arc leads, given the copy that it leaves and its place among the arcs. -/
  route : (copy place : Nat) → Arc → Option Nat

/-- Each copy's place among the kept ones, or `count`. This is checked, not proved. -/
def numbering (count : Nat) (kept : Array Nat) : Array Nat :=
  kept.size.fold (fun node _ numbers => numbers.setIfInBounds kept[node] node)
    (Array.replicate count count)

@[inline] def rebuild (net : Network) (plan : Plan) : Checked Network := do
  let kept := collect plan.count fun copy => if plan.isKept copy then some copy else none
  let numbers := numbering plan.count kept
  let number copy := numbers.getD copy plan.count
  let isNumbered copy := !plan.isKept copy || kept[number copy]? == some copy
  require (number 0 = 0 ∧ allBelow plan.count isNumbered) "the checker misnumbered its nodes"
  return ofLabels kept (fun copy => net.time (plan.original copy)) plan.isFinal fun copy =>
    let arcs := net.arcs (plan.original copy)
    collect arcs.size fun place =>
      let arc := arcs.getD place default
      (plan.route copy place arc).bind fun head =>
        if number head < kept.size then some (.to (number head) arc.job) else none

/-- `On copy rest` says that a walk may stand at this copy with these visits still to come. -/
structure Plan.Follows (net : Network) (plan : Plan) (On : Nat → List Visit → Prop) : Prop where
  kept : ∀ copy rest, On copy rest → copy < plan.count ∧ plan.isKept copy
  final : ∀ copy, On copy [] → plan.isFinal copy
  step : ∀ copy visit rest, On copy (visit :: rest) →
    ∃ place arc head, (net.arcs (plan.original copy))[place]? = some arc ∧ arc.job = visit.job ∧
      plan.route copy place arc = some head ∧ net.time (plan.original head) = visit.stop ∧
      On head rest

theorem rebuild_has {net new : Network} {plan : Plan} {On : Nat → List Visit → Prop}
    {walk : List Visit} (ok : net.rebuild plan = .ok new) (follows : plan.Follows net On)
    (source : net.time (plan.original 0) = 0) (start : On 0 walk) : new.Has walk := by
  simp only [rebuild, bind_ok, require_ok, exists_unit, pure_ok, allBelow_iff] at ok
  generalize collect plan.count _ = kept at ok
  generalize numbering plan.count kept = numbers at ok
  obtain ⟨⟨zero, numbered⟩, built⟩ := ok
  have place copy rest (on : On copy rest) : kept[numbers.getD copy plan.count]? = some copy := by
    have ⟨below, isKept⟩ := follows.kept copy rest on
    simpa only [isKept, Bool.not_true, Bool.false_or, beq_iff_eq] using numbered copy below
  have time copy rest (on : On copy rest) :
      new.time (numbers.getD copy plan.count) = net.time (plan.original copy) :=
    built ▸ (ofLabels_at (place copy rest on) ..).2.1
  suffices ∀ copy, On copy walk → new.Leads (numbers.getD copy plan.count) walk from
    ⟨by simpa only [zero, source] using time 0 _ start, zero ▸ this 0 start⟩
  clear start
  induction walk with
  | nil =>
    intro copy on
    subst built
    exact ⟨(ofLabels_at (place _ _ on) ..).1,
      (ofLabels_at (place _ _ on) ..).2.2.1.trans (follows.final _ on)⟩
  | cons visit rest ih =>
    intro copy on
    obtain ⟨index, arc, head, found, job, route, stop, next⟩ := follows.step _ _ _ on
    refine ⟨.to (numbers.getD head plan.count) arc.job, ?_, ?_⟩
    · rw [← built, (ofLabels_at (place _ _ on) ..).2.2.2, mem_collect]
      have inside := (Array.getElem?_eq_some_iff.1 (place _ _ next)).1
      refine ⟨index, (Array.getElem?_eq_some_iff.1 found).1, ?_⟩
      simp only [Array.getD_eq_getD_getElem? (i := index), found, Option.getD_some, route,
        Option.bind_some, inside, if_true]
    · rw [Arc.job_to arc.job_lt, Arc.head_to arc.job_lt]
      exact ⟨job, (time _ _ next).trans stop, ih _ next⟩

end Minsum.Network
