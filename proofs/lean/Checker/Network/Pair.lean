import Checker.Network.Rebuild

/-! # Pairing: each arc becomes a node, so that two jobs in a row can be ruled out -/

namespace Minsum.Network

/-- No two visits in a row are ruled out, given when the machine was free before them. -/
def Allowed (isRuledOut : (free first second : Nat) → Bool) : Nat → List Visit → Prop
  | _, [] => True
  | free, visit :: rest =>
    (∀ next ∈ rest.head?, isRuledOut free visit.job next.job = false) ∧
      Allowed isRuledOut visit.stop rest

/-- All arcs in one row, behind one of no job that enters the source. This is checked. -/
structure ArcRow where
  arcs : Array Arc := #[⟨0⟩]
  tails : Array Nat := #[0]
  /-- Where each node's arcs begin in the row. -/
  offsets : Array Nat := #[]

namespace ArcRow

def of (net : Network) : ArcRow :=
  net.leaving.foldl (init := {}) fun ⟨arcs, tails, offsets⟩ leaving =>
    let (node, offset) := (offsets.size, arcs.size)
    ⟨arcs ++ leaving, leaving.foldl (fun tails _ => tails.push node) tails, offsets.push offset⟩

@[inline] def arc (row : ArcRow) (index : Nat) : Arc := row.arcs.getD index default
@[inline] def tail (row : ArcRow) (index : Nat) : Nat := row.tails.getD index 0
@[inline] def index (row : ArcRow) (node place : Nat) : Nat := row.offsets.getD node 0 + place

def lists (row : ArcRow) (net : Network) : Bool :=
  allBelow net.size fun node => allBelow (net.arcs node).size fun place =>
    let index := row.index node place
    index < row.arcs.size && row.tail index == node &&
      row.arc index == (net.arcs node).getD place default

end ArcRow

@[specialize] def pair (net : Network) (isRuledOut : (free first second : Nat) → Bool) :
    Checked Network := do
  let row := ArcRow.of net
  require (0 < row.arcs.size ∧ (row.arc 0).head = 0 ∧ row.lists net) "the checker mislaid an arc"
  requireRoom (row.arcs.foldl (fun pairs arc => pairs + (net.arcs arc.head).size) 0)
  net.rebuild {
    count := row.arcs.size
    original copy := (row.arc copy).head
    isKept _ := true
    isFinal copy := net.isFinal (row.arc copy).head
    route copy place arc :=
      if copy != 0 && isRuledOut (net.time (row.tail copy)) (row.arc copy).job arc.job then none
      else some (row.index (row.arc copy).head place) }

theorem pair_has {net new : Network} {isRuledOut : Nat → Nat → Nat → Bool} {walk : List Visit}
    (ok : net.pair isRuledOut = .ok new) (has : net.Has walk)
    (allowed : Allowed isRuledOut 0 walk) : new.Has walk := by
  simp only [pair, bind_ok, require_ok, exists_unit] at ok
  generalize ArcRow.of net = row at ok
  obtain ⟨⟨nonempty, source, lists⟩, -, ok⟩ := ok
  let On copy (rest : List Visit) := copy < row.arcs.size ∧ net.Leads (row.arc copy).head rest ∧
    Allowed isRuledOut (net.time (row.arc copy).head) rest ∧ (copy ≠ 0 → ∀ next ∈ rest.head?,
      isRuledOut (net.time (row.tail copy)) (row.arc copy).job next.job = false)
  refine rebuild_has (On := On) ok ⟨fun _ _ on => ⟨on.1, rfl⟩, fun _ on => on.2.1.2, ?_⟩
    (by simp [source, has.1]) (by simp [On, nonempty, source, has.1, has.2, allowed])
  rintro copy visit rest ⟨-, ⟨arc, mem, job, stop, leads⟩, ⟨now, later⟩, before⟩
  obtain ⟨place, inside, found⟩ := Array.getElem_of_mem mem
  have listed := allBelow_iff.1 (allBelow_iff.1 lists _ (lt_size_of_arc mem)) place inside
  simp [inside, found] at listed
  refine ⟨place, arc, row.index (row.arc copy).head place, by simp [inside, found], job, ?_, ?_, ?_⟩
  · simpa [job] using before
  · simp [listed, stop]
  · simp only [On, listed, stop, job]
    exact ⟨trivial, leads, later, fun _ => now⟩

end Minsum.Network
