/-!
# A search in layers

A label stands for the beginning of an order. Each round extends every label, and drops new ones
that another dominates. If some label is *promising*, then so is one after any number of rounds.

A label's *rivals* are those in its bucket of a hash table. No proof needs the table to be right.
Labels stay in the order in which they were made, so that alike ones are close in memory.
-/

namespace Minsum.Search

/-- A link is 1 more than a label's place, or 0 for no label. -/
structure Layer (Label : Type) where
  labels : Array Label := #[]
  /-- The link to each bucket's newest label. -/
  newest : Array Nat
  /-- The link from each label to the one before it in its bucket. -/
  older : Array Nat := #[]

variable {Label : Type}

/-- Compare the label with its rivals from `link` on. Drop it, put it in one's place, or add it. -/
@[specialize] def Layer.meet (dominates : Label → Label → Bool) (layer : Layer Label)
    (label : Label) (bucket link : Nat) : Layer Label :=
  if h : 0 < link ∧ link ≤ layer.labels.size then
    if dominates layer.labels[link - 1] label then layer
    else if dominates label layer.labels[link - 1] then
      { layer with labels := layer.labels.set (link - 1) label }
    else layer.meet dominates label bucket (min (link - 1) (layer.older.getD (link - 1) 0))
  else
    let ⟨labels, newest, older⟩ := layer
    let older := older.push (newest.getD bucket 0)
    ⟨labels.push label, newest.setIfInBounds bucket older.size, older⟩
termination_by link

@[inline] def Layer.enter (key : Label → Nat) (dominates : Label → Label → Bool)
    (layer : Layer Label) (label : Label) : Layer Label :=
  let bucket := key label % layer.newest.size
  layer.meet dominates label bucket (layer.newest.getD bucket 0)

/-- A label should have the same `key` as those that dominate it. -/
@[specialize] def run (extend : (roundsLeft : Nat) → Label → List Label) (key : Label → Nat)
    (dominates : Label → Label → Bool) (labels : Array Label) : Nat → List Label
  | 0 => labels.toList
  | left + 1 =>
    let empty : Layer Label := { newest := .replicate (8 * labels.size + 1) 0 }
    let next := labels.foldl (init := empty) fun layer label =>
      (extend (left + 1) label).foldl (Layer.enter key dominates) layer
    run extend key dominates next.labels left

variable {extend : Nat → Label → List Label} {key : Label → Nat} {dominates : Label → Label → Bool}
  {Promising : Label → Prop}

private theorem meet_keeps (better : ∀ a b, dominates a b → Promising b → Promising a)
    {layer : Layer Label} {label : Label} {bucket link : Nat}
    (h : (∃ old ∈ layer.labels, Promising old) ∨ Promising label) :
    ∃ kept ∈ (layer.meet dominates label bucket link).labels, Promising kept := by
  fun_induction Layer.meet with
  | case1 link _ beaten => exact h.elim id fun h => ⟨_, Array.getElem_mem _, better _ _ beaten h⟩
  | case2 link _ _ beats =>
    obtain ⟨old, mem, promising⟩ | promising := h
    · obtain ⟨place, inside, rfl⟩ := Array.getElem_of_mem mem
      by_cases same : link - 1 = place
      · exact ⟨label, Array.mem_set (by omega), better _ _ beats (by simpa only [same])⟩
      · exact ⟨_, Array.mem_iff_getElem.2 ⟨place, by simpa, by grind⟩, promising⟩
    · exact ⟨label, Array.mem_set (by omega), promising⟩
  | case3 => assumption
  | case4 => grind

private theorem enter_keeps (better : ∀ a b, dominates a b → Promising b → Promising a)
    {layer : Layer Label} {labels : List Label}
    (h : (∃ old ∈ layer.labels, Promising old) ∨ ∃ label ∈ labels, Promising label) :
    ∃ kept ∈ (labels.foldl (Layer.enter key dominates) layer).labels, Promising kept := by
  induction labels generalizing layer with
  | nil => simpa using h
  | cons label rest ih =>
    simp only [List.mem_cons, exists_eq_or_imp, ← or_assoc] at h
    exact ih (h.imp_left (meet_keeps better))

theorem run_keeps (better : ∀ a b, dominates a b → Promising b → Promising a)
    (step : ∀ left label, Promising label → ∃ next ∈ extend left label, Promising next)
    {labels : Array Label} (h : ∃ label ∈ labels, Promising label) (rounds : Nat) :
    ∃ label ∈ run extend key dominates labels rounds, Promising label := by
  induction rounds generalizing labels with
  | zero => simpa [run] using h
  | succ left ih =>
    obtain ⟨label, mem, promising⟩ := h
    obtain ⟨next, made, promising⟩ := step (left + 1) label promising
    rw [run, ← Array.foldl_toList, ← List.foldl_flatMap]
    exact ih <| enter_keeps better
      (.inr ⟨next, List.mem_flatMap.2 ⟨label, Array.mem_def.1 mem, made⟩, promising⟩)

end Minsum.Search
