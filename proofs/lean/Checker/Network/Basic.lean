import Checker.Basic.Checked
import Checker.Basic.Loops

/-!
# Networks of walks

A network has nodes, each with a time, and arcs, each with a job. A walk leads from node 0 to a
final node. Every operation on a network comes with one theorem: it keeps the walks of some kind.

Nodes are numbered so that arcs lead upwards. No proof needs that; it only makes pruning exact.
-/

namespace Minsum

/-- An arc's job and head, packed into one number so that a list of arcs is a flat array. -/
structure Arc where
  code : Nat
  deriving DecidableEq, Inhabited

namespace Arc

/-- Job numbers must stay below this. -/
abbrev jobLimit : Nat := 65536

@[inline] def to (head job : Nat) : Arc := ⟨head * jobLimit + job⟩
@[inline] def job (arc : Arc) : Nat := arc.code % jobLimit
@[inline] def head (arc : Arc) : Nat := arc.code / jobLimit

theorem job_lt (arc : Arc) : arc.job < jobLimit := Nat.mod_lt _ (by decide)

theorem job_to {head job : Nat} (h : job < jobLimit) : (to head job).job = job := by
  simp only [Arc.job, to, jobLimit] at *; omega

theorem head_to {head job : Nat} (h : job < jobLimit) : (to head job).head = head := by
  simp only [Arc.head, to, jobLimit] at *; omega

end Arc

/-- One step of a walk: a job, and the time at which it ends. -/
structure Visit where
  job : Nat
  stop : Nat

structure Network where
  times : Array Nat
  finals : Array Bool
  leaving : Array (Array Arc)

namespace Network

variable (net : Network)

@[inline] def size : Nat := net.leaving.size
@[inline] def time (node : Nat) : Nat := net.times.getD node 0
@[inline] def isFinal (node : Nat) : Bool := net.finals.getD node false
@[inline] def arcs (node : Nat) : Array Arc := net.leaving.getD node #[]

/-- These visits lead from the node to a final one. -/
def Leads : Nat → List Visit → Prop
  | node, [] => node < net.size ∧ net.isFinal node
  | node, visit :: rest =>
    ∃ arc ∈ net.arcs node, arc.job = visit.job ∧ net.time arc.head = visit.stop ∧
      Leads arc.head rest

def Has (walk : List Visit) : Prop := net.time 0 = 0 ∧ net.Leads 0 walk

def hasFinal : Bool := !allBelow net.size fun node => !net.isFinal node

/-- Reject, so as not to run out of memory. -/
def requireRoom (arcs : Nat) : Checked Unit :=
  require (arcs ≤ 200000000) s!"checking this certificate would take over 200,000,000 arcs"

@[inline] def allArcs (test : Nat → Arc → Bool) : Bool :=
  allBelow net.size fun node => (net.arcs node).all (test node)

variable {net}

theorem lt_size_of_arc {node : Nat} {arc : Arc} (h : arc ∈ net.arcs node) : node < net.size := by
  grind [arcs, size]

theorem allArcs_imp {test : Nat → Arc → Bool} (h : net.allArcs test) {node : Nat} {arc : Arc}
    (mem : arc ∈ net.arcs node) : test node arc :=
  Array.all_eq_true_iff_forall_mem.1 (allBelow_iff.1 h node (lt_size_of_arc mem)) arc mem

theorem Leads.lt_size {node : Nat} : ∀ {walk : List Visit}, net.Leads node walk → node < net.size
  | [], h => h.1
  | _ :: _, ⟨_, mem, _⟩ => lt_size_of_arc mem

theorem Leads.hasFinal {node : Nat} : ∀ {walk : List Visit}, net.Leads node walk → net.hasFinal
  | [], h => by
    have := @allBelow_iff net.size fun node => !net.isFinal node
    grind [Network.hasFinal, Leads]
  | _ :: _, ⟨_, _, _, _, rest⟩ => rest.hasFinal

/-- The network with one node for each of these labels. -/
@[inline] def ofLabels (labels : Array Nat) (time : Nat → Nat) (isFinal : Nat → Bool)
    (arcs : Nat → Array Arc) : Network :=
  ⟨labels.map time, labels.map isFinal, labels.map arcs⟩

theorem ofLabels_at {labels : Array Nat} {node label : Nat} (h : labels[node]? = some label)
    (time : Nat → Nat) (isFinal : Nat → Bool) (arcs : Nat → Array Arc) :
    let net := ofLabels labels time isFinal arcs
    node < net.size ∧ net.time node = time label ∧ net.isFinal node = isFinal label ∧
      net.arcs node = arcs label := by
  have := (Array.getElem?_eq_some_iff.1 h).1
  simp_all [ofLabels, size, Network.time, Network.isFinal, Network.arcs]

end Network

end Minsum
