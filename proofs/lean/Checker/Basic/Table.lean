/-! # A function, with its values in some range worked out beforehand -/

namespace Minsum

structure Table (α : Type) where
  first : Nat
  values : Array α
  compute : Nat → α

namespace Table

variable {α : Type}

@[inline] def of (first count : Nat) (f : Nat → α) : Table α :=
  ⟨first, (Array.range' first count).map f, f⟩

@[inline] def get (table : Table α) (i : Nat) : α :=
  if h : table.first ≤ i ∧ i - table.first < table.values.size then table.values[i - table.first]
  else table.compute i

@[simp] theorem get_of (first count : Nat) (f : Nat → α) : (of first count f).get = f := by
  funext i
  unfold get
  split
  · have := ‹_ ∧ _›.1
    simp only [of, Array.getElem_map, Array.getElem_range'] at this ⊢
    congr 1; omega
  · rfl

end Table

end Minsum
