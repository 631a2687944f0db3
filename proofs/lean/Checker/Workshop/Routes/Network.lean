import Checker.Network.Basic

/-!
# Networks of routes

A node is a run: a job and its end. Node 0 is the source, and a route leads from it to a final node.
Nodes are numbered so that arcs lead upwards. No proof needs that; it only makes sifting exact.
-/

namespace Minsum.Workshop

structure RouteNetwork where
  jobs : Array Nat
  stops : Array Nat
  finals : Array Bool
  /-- The heads of the arcs that leave each node. -/
  leaving : Array (Array Nat)

namespace RouteNetwork

variable (net : RouteNetwork)

@[inline] def size : Nat := net.jobs.size
@[inline] def run (node : Nat) : Visit := ⟨net.jobs.getD node 0, net.stops.getD node 0⟩
@[inline] def isFinal (node : Nat) : Bool := net.finals.getD node false
@[inline] def heads (node : Nat) : Array Nat := net.leaving.getD node #[]

/-- These visits lead from the node to a final one. -/
def Leads : Nat → List Visit → Prop
  | node, [] => net.isFinal node
  | node, visit :: rest =>
    ∃ head ∈ net.heads node, head < net.size ∧ net.run head = visit ∧ Leads head rest

@[inline] def ofNodes (size : Nat) (run : Nat → Visit) (isFinal : Nat → Bool)
    (heads : Nat → Array Nat) : RouteNetwork :=
  let nodes := Array.range size
  ⟨nodes.map (run · |>.job), nodes.map (run · |>.stop), nodes.map isFinal, nodes.map heads⟩

theorem ofNodes_at {net : RouteNetwork} {size node : Nat} {run : Nat → Visit} {isFinal : Nat → Bool}
    {heads : Nat → Array Nat} (made : ofNodes size run isFinal heads = net) (h : node < size) :
    node < net.size ∧ net.run node = run node ∧ net.isFinal node = isFinal node ∧
      net.heads node = heads node := by
  simp [← made, ofNodes, RouteNetwork.size, RouteNetwork.run, RouteNetwork.isFinal,
    RouteNetwork.heads, h]

end RouteNetwork

end Minsum.Workshop
