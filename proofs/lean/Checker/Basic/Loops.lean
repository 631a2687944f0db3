/-! # Loops over `0, 1, ..., count - 1` that allocate nothing of their own -/

namespace Minsum

variable {α : Type}

@[specialize] def allBelow (count : Nat) (test : Nat → Bool) : Bool :=
  match count with
  | 0 => true
  | last + 1 => test last && allBelow last test

@[simp] theorem allBelow_iff {count : Nat} {test : Nat → Bool} :
    allBelow count test = true ↔ ∀ i < count, test i = true := by
  induction count <;> grind [allBelow]

@[specialize] def collectFrom (f : Nat → Option α) (next : Nat) (found : Array α) : Nat → Array α
  | 0 => found
  | left + 1 =>
    match f next with
    | some a => collectFrom f (next + 1) (found.push a) left
    | none => collectFrom f (next + 1) found left

/-- The values that `f` gives, in order. -/
@[inline] def collect (count : Nat) (f : Nat → Option α) : Array α :=
  collectFrom f 0 (Array.emptyWithCapacity count) count

theorem toList_collectFrom (f : Nat → Option α) (next left : Nat) (found : Array α) :
    (collectFrom f next found left).toList =
      found.toList ++ (List.range' next left).filterMap f := by
  fun_induction collectFrom <;> simp [List.range'_succ, *]

@[simp] theorem mem_collect {count : Nat} {f : Nat → Option α} {a : α} :
    a ∈ collect count f ↔ ∃ i < count, f i = some a := by
  simp [← Array.mem_toList_iff, collect, toList_collectFrom]

/-- The greatest value, or 0. -/
@[specialize] def maxOver (items : List α) (f : α → Nat) : Nat :=
  items.foldl (fun most item => max most (f item)) 0

theorem maxOver_le_iff {items : List α} {f : α → Nat} {limit : Nat} :
    maxOver items f ≤ limit ↔ ∀ item ∈ items, f item ≤ limit := by
  suffices ∀ most, items.foldl (fun most item => max most (f item)) most ≤ limit ↔
      most ≤ limit ∧ ∀ item ∈ items, f item ≤ limit by simpa [maxOver] using this 0
  induction items <;> grind

theorem le_maxOver {items : List α} (f : α → Nat) {item : α} (h : item ∈ items) :
    f item ≤ maxOver items f :=
  maxOver_le_iff.1 (Nat.le_refl _) item h

/-- The first of the positions from `low` to `high` that passes a test which all later ones pass. -/
@[specialize] def bisect (test : Nat → Bool) (low high : Nat) : Nat :=
  if low < high then
    let middle := (low + high) / 2
    if test middle then bisect test low middle else bisect test (middle + 1) high
  else low

theorem bisect_spec (test : Nat → Bool) {low high : Nat} (h : low ≤ high) :
    let found := bisect test low high
    low ≤ found ∧ found ≤ high ∧ (low < found → test (found - 1) = false) ∧
      (found < high → test found) := by
  fun_induction bisect <;> grind

end Minsum
