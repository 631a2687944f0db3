/-!
# A search in layers

A label stands for the beginning of an order. Each round extends every label, and drops those that
another one dominates. If some label is *promising*, then so is one after any number of rounds.
-/

namespace Minsum.Search

variable {Label : Type}

/-- Drop each label that the last kept one dominates. -/
@[specialize] def thin (dominates : Label → Label → Bool) (kept : List Label) :
    List Label → List Label
  | [] => kept
  | label :: rest =>
    thin dominates (if kept.head?.any (dominates · label) then kept else label :: kept) rest

/-- `isBefore` should sort each label soon after one that dominates it. No proof needs that. -/
@[specialize] def run (extend : (roundsLeft : Nat) → Label → List Label)
    (isBefore dominates : Label → Label → Bool) (labels : List Label) : Nat → List Label
  | 0 => labels
  | left + 1 =>
    let next := (labels.flatMap (extend (left + 1))).mergeSort isBefore
    run extend isBefore dominates (thin dominates [] next) left

variable {extend : Nat → Label → List Label} {isBefore dominates : Label → Label → Bool}
  {Promising : Label → Prop}

theorem thin_keeps (better : ∀ a b, dominates a b → Promising b → Promising a)
    {kept labels : List Label} (h : ∃ label, (label ∈ kept ∨ label ∈ labels) ∧ Promising label) :
    ∃ label ∈ thin dominates kept labels, Promising label := by
  induction labels generalizing kept with
  | nil => simpa [thin] using h
  | cons label rest ih => exact ih (by cases kept <;> grind)

theorem run_keeps (better : ∀ a b, dominates a b → Promising b → Promising a)
    (step : ∀ left label, Promising label → ∃ next ∈ extend left label, Promising next)
    {labels : List Label} (h : ∃ label ∈ labels, Promising label) (rounds : Nat) :
    ∃ label ∈ run extend isBefore dominates labels rounds, Promising label := by
  induction rounds generalizing labels with
  | zero => exact h
  | succ left ih =>
    obtain ⟨label, mem, promising⟩ := h
    obtain ⟨next, made, promising⟩ := step (left + 1) label promising
    exact ih (thin_keeps better
      ⟨next, .inr (List.mem_mergeSort.2 (List.mem_flatMap.2 ⟨label, mem, made⟩)), promising⟩)

end Minsum.Search
