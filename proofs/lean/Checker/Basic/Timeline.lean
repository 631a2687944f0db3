import Checker.Basic.Loops
import Checker.Basic.Sums

/-! # Items in order of time, so that those of any stretch are found by bisection -/

namespace Minsum

variable {α : Type} {time : α → Nat}

structure Timeline (time : α → Nat) where
  items : Array α
  sorted : items.toList.Pairwise (time · ≤ time ·)

private theorem filter_eq_slice {items : List α} {keep : α → Bool} {low high : Nat}
    (h : ∀ i (known : i < items.length), keep items[i] ↔ low ≤ i ∧ i < high) :
    items.filter keep = (items.take high).drop low := by
  induction items generalizing low high with
  | nil => simp
  | cons a rest ih =>
    have first := h 0 (by simp)
    have := @ih (low - 1) (high - 1) fun i known => (h (i + 1) (by simpa)).trans (by omega)
    clear h ih
    cases low <;> cases high <;> simp_all [-List.filter_eq_nil_iff]

namespace Timeline

@[inline] def of (items : List α) (time : α → Nat) : Timeline time where
  items := (items.mergeSort (time · ≤ time ·)).toArray
  sorted := by
    simpa using List.pairwise_mergeSort (le := (time · ≤ time ·)) (by grind) (by grind) items

theorem of_perm (items : List α) (time : α → Nat) : (of items time).items.toList.Perm items :=
  List.mergeSort_perm ..

variable (line : Timeline time)

/-- The time of the item at `place`, or `never` past the last. -/
@[inline] def timeAt (place never : Nat) : Nat :=
  if known : place < line.items.size then time line.items[place] else never

/-- How many items come before `moment`. -/
@[inline] def place (moment : Nat) : Nat :=
  bisect (fun place => moment ≤ line.timeAt place 0) 0 line.items.size

/-- The items from `place` on. -/
def rest (place : Nat) : List α := line.items.toList.drop place

/-- The items from time `low` up to, but not at, `high`. -/
@[inline] def between (low high : Nat) : List α :=
  (line.items.extract (line.place low) (line.place high)).toList

private theorem mono {a b : Nat} (le : a ≤ b) (known : b < line.items.size) :
    time (line.items[a]'(by omega)) ≤ time line.items[b] := by
  obtain rfl | lt := Nat.eq_or_lt_of_le le
  · omega
  · exact List.pairwise_iff_getElem.1 line.sorted a b _ known lt

private theorem lt_place {i : Nat} (known : i < line.items.size) (moment : Nat) :
    i < line.place moment ↔ time line.items[i] < moment := by
  have ⟨_, inside, before, after⟩ :=
    bisect_spec (fun place => moment ≤ line.timeAt place 0) (Nat.zero_le line.items.size)
  unfold place
  generalize bisect _ _ _ = found at *
  by_cases early : i < found
  · have := line.mono (a := i) (b := found - 1) (by omega) (by omega)
    grind [timeAt]
  · have := line.mono (a := found) (by omega) known
    grind [timeAt]

theorem rest_place (moment : Nat) :
    line.rest (line.place moment) = line.items.toList.filter (moment ≤ time ·) := by
  rw [filter_eq_slice (low := line.place moment) (high := line.items.toList.length),
    List.take_length, rest]
  intro i known
  have := line.lt_place known moment
  grind

theorem between_eq (low high : Nat) :
    line.between low high = line.items.toList.filter fun a => low ≤ time a ∧ time a < high := by
  rw [filter_eq_slice (low := line.place low) (high := line.place high)]
  · simp [between, List.drop_take]
  · intro i known
    have := line.lt_place known low
    have := line.lt_place known high
    grind

theorem rest_eq_cons {place : Nat} (known : place < line.items.size) :
    line.rest place = line.items[place] :: line.rest (place + 1) :=
  List.drop_eq_getElem_cons known

theorem timeAt_le {place : Nat} {a : α} (mem : a ∈ line.rest place) (never : Nat) :
    line.timeAt place never ≤ time a := by
  obtain ⟨i, known, rfl⟩ := List.mem_drop_iff_getElem.1 mem
  have := line.mono (Nat.le_add_right place i) (by grind)
  grind [timeAt]

theorem sumOver_between (items : List α) (low high : Nat) (f : α → Int) :
    sumOver ((of items time).between low high) f =
      sumOver items fun a => if low ≤ time a ∧ time a < high then f a else 0 := by
  simp [between_eq, sumOver_filter, sumOver_perm (of_perm items time)]

end Timeline

end Minsum
