import Checker.Network.Prune
import Checker.Workshop.Routes.Network

/-!
# Sifting: keep the routes of small value that go against no memory

Unproved passes compute each node's `room`, the greatest value with which a route may enter it, and
then its copies: one for each state of memory, with the least value that reaches it. Proved passes
check both along every arc. As in `Checker.Network.Prune`, a visit's value is its `price` less a
`rebate`, and every route starts with a value that keeps it above 0.
-/

namespace Minsum.Workshop.RouteNetwork

/-- The nodes of the next network. Those from `first[v]` on copy `v`, in order of their memory. -/
structure Copies where
  first : Array Nat := #[]
  originals : Array Nat := #[]
  memories : Array Nat := #[]
  reached : Array Nat := #[]

/-- `recall memory job` is the memory after running the job, if that is allowed. -/
def Allowed (recall : (memory job : Nat) → Option Nat) : Nat → List Visit → Prop
  | _, [] => True
  | memory, visit :: rest => ∃ next, recall memory visit.job = some next ∧ Allowed recall next rest

variable (net : RouteNetwork) (recall : (memory job : Nat) → Option Nat) (prices room : Array Nat)
  (rebate ceiling : Nat)

/-- The greatest value with which a route may leave the node. -/
def roomAfter (node : Nat) : Nat :=
  (net.heads node).foldl (fun most head => max most (room.getD head 0))
    (if net.isFinal node then ceiling else 0)

def rooms : Array Nat :=
  net.size.foldRev (init := .replicate net.size 0) fun node _ room =>
    room.setIfInBounds node (net.roomAfter room ceiling node + rebate - prices.getD node 0)

/-- `known` lists memories in rising order, each followed by the least value found with it. -/
def record (known : Array Nat) (memory value : Nat) : Array Nat :=
  let place := 2 * bisect (fun place => memory ≤ known.getD (2 * place) 0) 0 (known.size / 2)
  if place < known.size && known.getD place 0 == memory then
    if value < known.getD (place + 1) 0 then known.setIfInBounds (place + 1) value else known
  else (known.insertIdxIfInBounds place value).insertIdxIfInBounds place memory

@[specialize] def copies (start : Nat) : Checked Copies := do
  let mut known : Array (Array Nat) := (Array.replicate net.size #[]).setIfInBounds 0 #[0, start]
  let mut ⟨first, originals, memories, reached⟩ : Copies := {}
  let mut trials := 0
  for node in [0:net.size] do
    let own := known.getD node #[]
    first := first.push originals.size
    if own.isEmpty then continue
    trials := trials + own.size / 2 * (net.heads node).size
    Network.requireRoom (trials / 4)
    known := known.setIfInBounds node #[]
    for place in [0:own.size / 2] do
      let (memory, value) := (own.getD (2 * place) 0, own.getD (2 * place + 1) 0)
      (originals, memories, reached) :=
        (originals.push node, memories.push memory, reached.push value)
      known := (net.heads node).foldl (init := known) fun known head =>
        match if value ≤ room.getD head 0 then recall memory (net.run head).job else none with
        | some next => known.modify head (record · next (value + prices.getD head 0 - rebate))
        | none => known
  return ⟨first.push originals.size, originals, memories, reached⟩

/-- The copy of `head` with this memory, if it is reached with at most this value; else no node. -/
@[inline] def Copies.find (copies : Copies) (head memory paid rebate : Nat) : Nat :=
  let copy := bisect (memory ≤ copies.memories.getD · 0) (copies.first.getD head 0)
    (copies.first.getD (head + 1) 0 - 1)
  if copies.originals.getD copy 0 = head ∧ copies.memories.getD copy 0 = memory ∧
    copies.reached.getD copy 0 + rebate ≤ paid then copy else copies.originals.size

@[specialize] def copied (copies : Copies) : RouteNetwork :=
  .ofNodes copies.originals.size (net.run <| copies.originals.getD · 0)
    (net.isFinal <| copies.originals.getD · 0) fun copy =>
      let (memory, value) := (copies.memories.getD copy 0, copies.reached.getD copy 0)
      (net.heads (copies.originals.getD copy 0)).filterMap fun head =>
        if value ≤ room.getD head 0 then
          (recall memory (net.run head).job).map
            (copies.find head · (value + prices.getD head 0) rebate)
        else none

/-- Keep the allowed routes of a value up to `limit`, if any route is that cheap. None has over
`depth` runs. -/
@[specialize] def sift (price : (job stop : Nat) → Nat) (depth : Nat) (limit : Int) :
    Checked (Option RouteNetwork) := do
  let start := 2 * rebate * depth + 1
  let ceiling := (start + limit).toNat
  let prices := net.jobs.mapIdx fun node job => price job (net.run node).stop
  let room := net.rooms prices rebate ceiling
  require (allBelow net.size fun node =>
      net.roomAfter room ceiling node + rebate ≤ room.getD node 0 + prices.getD node 0)
    "the checker miscounted a distance"
  if net.roomAfter room ceiling 0 < start then return none
  let copies ← net.copies recall prices room rebate start
  let new := net.copied recall prices room rebate copies
  require (0 < copies.originals.size ∧ copies.originals.getD 0 0 = 0 ∧
      copies.memories.getD 0 0 = 0 ∧ copies.reached.getD 0 0 ≤ start ∧
      allBelow copies.originals.size fun node => (new.heads node).all (· < copies.originals.size))
    "the checker mislaid a node"
  return new

variable {net recall prices room rebate ceiling} {price : Nat → Nat → Nat}

private theorem le_roomAfter (node : Nat) :
    (net.isFinal node → ceiling ≤ net.roomAfter room ceiling node) ∧
      ∀ head ∈ net.heads node, room.getD head 0 ≤ net.roomAfter room ceiling node := by
  have fold (heads : List Nat) (most limit : Nat) :
      heads.foldl (fun most head => max most (room.getD head 0)) most ≤ limit ↔
        most ≤ limit ∧ ∀ head ∈ heads, room.getD head 0 ≤ limit := by
    induction heads generalizing most <;>
      simp [Nat.max_le, and_assoc, -Array.getD_eq_getD_getElem?, *]
  rw [roomAfter, ← Array.foldl_toList]
  have ⟨first, each⟩ :=
    (fold (net.heads node).toList (if net.isFinal node then ceiling else 0) _).1 (Nat.le_refl _)
  exact ⟨fun final => by simpa only [final, if_true] using first,
    fun head mem => each head (by simpa)⟩

theorem sift_leads {found : Option RouteNetwork} {depth : Nat} {limit : Int} {route : List Visit}
    (ok : net.sift recall rebate price depth limit = .ok found) (leads : net.Leads 0 route)
    (allowed : Allowed recall 0 route) (cheap : Network.value price rebate route ≤ limit) :
    ∃ new ∈ found, new.Leads 0 route := by
  simp only [sift, bind_ok, require_ok, exists_unit, allBelow_iff, decide_eq_true_eq] at ok
  generalize 2 * rebate * depth + 1 = start at ok
  have roomy : start + limit ≤ (start + limit).toNat := Int.self_le_toNat _
  generalize (start + limit).toNat = ceiling at ok roomy
  have priced {node} (h : node < net.size) :
      (net.jobs.mapIdx fun node job => price job (net.run node).stop).getD node 0 =
        price (net.run node).job (net.run node).stop := by
    simp [run, show node < net.jobs.size from h]
  generalize net.jobs.mapIdx _ = prices at ok priced
  generalize net.rooms prices rebate ceiling = room at ok
  obtain ⟨checked, ok⟩ := ok
  have toGo : ∀ rest node, net.Leads node rest →
      ceiling ≤ net.roomAfter room ceiling node + Network.value price rebate rest := by
    intro rest
    induction rest with
    | nil => exact fun node final => by simpa [Network.value] using (le_roomAfter node).1 final
    | cons visit rest ih =>
      rintro node ⟨head, mem, inside, rfl, leads⟩
      have := ih _ leads
      have := priced inside ▸ checked head inside
      have := (@le_roomAfter net room ceiling node).2 head mem
      simp only [Network.value, sumOver_cons] at *
      omega
  have := toGo _ _ leads
  rw [if_neg (by omega)] at ok
  simp only [bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨copies, -, ⟨nonempty, source, blank, begins, closed⟩, rfl⟩ := ok
  refine ⟨_, rfl, ?_⟩
  generalize made : net.copied recall prices room rebate copies = new at closed
  suffices ∀ copy < copies.originals.size, net.Leads (copies.originals.getD copy 0) route →
      Allowed recall (copies.memories.getD copy 0) route →
      copies.reached.getD copy 0 + Network.value price rebate route ≤ ceiling →
      new.Leads copy route from
    this 0 nonempty (by rwa [source]) (by rwa [blank]) (by omega)
  clear leads allowed cheap this
  induction route with
  | nil => exact fun copy inside final _ _ => (ofNodes_at made inside).2.2.1.trans final
  | cons visit rest ih =>
    rintro copy inside ⟨head, mem, known, rfl, leads⟩ ⟨memory, recalled, allowed⟩ within
    have ahead := toGo _ _ leads
    have fits := checked head known
    have paid := priced known
    rw [Network.value, sumOver_cons, ← Network.value] at within
    have arc : copies.find head memory (copies.reached.getD copy 0 + prices.getD head 0) rebate ∈
        new.heads copy := by
      rw [(ofNodes_at made inside).2.2.2]
      exact Array.mem_filterMap.2 ⟨head, mem, by rw [if_pos (by omega), recalled]; rfl⟩
    have isNode := of_decide_eq_true (Array.all_eq_true_iff_forall_mem.1 (closed copy inside) _ arc)
    simp only [Copies.find] at arc isNode
    generalize bisect _ _ _ = next at arc isNode
    split at arc
    · rename_i same
      rw [if_pos same] at isNode
      exact ⟨next, arc, (ofNodes_at made isNode).1, (ofNodes_at made isNode).2.1.trans
        (congrArg _ same.1), ih next isNode (same.1 ▸ leads) (same.2.1 ▸ allowed) (by omega)⟩
    · rw [if_neg ‹_›] at isNode; omega

end Minsum.Workshop.RouteNetwork
