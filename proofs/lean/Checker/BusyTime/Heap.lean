/-! # A leftist heap -/

namespace Minsum

inductive Heap (α : Type)
  | empty
  /-- `rank` is the length of the path down the right side, which merging keeps short. -/
  | node (rank : Nat) (top : α) (left right : Heap α)

namespace Heap

variable {α : Type}

def rank : Heap α → Nat
  | empty => 0
  | node rank .. => rank

def toList : Heap α → List α
  | empty => []
  | node _ top left right => top :: (left.toList ++ right.toList)

@[inline] def join (top : α) (a b : Heap α) : Heap α :=
  if b.rank ≤ a.rank then node (b.rank + 1) top a b else node (a.rank + 1) top b a

@[specialize] def merge (isBefore : α → α → Bool) : Heap α → Heap α → Heap α
  | empty, heap | heap, empty => heap
  | node r a left right, node s b others rest =>
    if isBefore a b then join a left (merge isBefore right (node s b others rest))
    else join b others (merge isBefore (node r a left right) rest)

/-- No item has a greater key than the one above it. -/
def Ordered (key : α → Rat) : Heap α → Prop
  | empty => True
  | node _ top left right =>
    (∀ a ∈ left.toList ++ right.toList, key a ≤ key top) ∧ left.Ordered key ∧ right.Ordered key

theorem join_perm (top : α) (a b : Heap α) :
    (join top a b).toList.Perm (top :: (a.toList ++ b.toList)) := by
  unfold join; split
  · exact .refl _
  · exact .cons _ List.perm_append_comm

theorem merge_perm (isBefore : α → α → Bool) (a b : Heap α) :
    (merge isBefore a b).toList.Perm (a.toList ++ b.toList) := by
  fun_induction merge with
  | case1 | case2 => simp [toList]
  | case3 _ _ _ _ _ _ _ _ _ ih =>
    exact (join_perm ..).trans (by simpa [toList] using ih.append_left _)
  | case4 _ _ _ _ _ _ _ _ _ ih =>
    exact (join_perm ..).trans <|
      (((ih.append_left _).trans (List.perm_append_comm_assoc ..)).cons _).trans
        List.perm_middle.symm

theorem merge_ordered {isBefore : α → α → Bool} {key : α → Rat}
    (compares : ∀ a b, if isBefore a b then key b ≤ key a else key a ≤ key b) {a b : Heap α}
    (first : a.Ordered key) (second : b.Ordered key) : (merge isBefore a b).Ordered key := by
  have joined {top} {a b : Heap α} (h : (node 0 top a b).Ordered key) :
    (join top a b).Ordered key := by
    unfold join; split <;> grind [Ordered]
  fun_induction merge with
  | case1 | case2 => assumption
  | case3 _ a _ _ _ b _ _ _ ih =>
    have := compares a b
    refine joined ⟨?_, first.2.1, ih first.2.2 second⟩
    have := first.1; have := second.1
    simp only [List.mem_append, (merge_perm ..).mem_iff, toList, List.mem_cons] at *
    grind only
  | case4 _ a _ _ _ b _ _ _ ih =>
    have := compares a b
    refine joined ⟨?_, second.2.1, ih first second.2.2⟩
    have := first.1; have := second.1
    simp only [List.mem_append, (merge_perm ..).mem_iff, toList, List.mem_cons] at *
    grind only

end Heap

end Minsum
