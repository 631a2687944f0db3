/-!
# The least of a value plus a rising cost, over many points

The points are held in a tree. A search skips each subtree whose least value, with the cost at its
first time, is no better than what it has found.
-/

namespace Minsum

inductive Points
  | one (time value : Nat)
  | two (first last least : Nat) (left right : Points)

namespace Points

@[inline] def first : Points → Nat | one time _ | two time .. => time
@[inline] def last : Points → Nat | one time _ | two _ time .. => time
@[inline] def least : Points → Nat | one _ value | two _ _ value .. => value

/-- The tree holds this point, and each node above it has true limits. -/
def Holds (time value : Nat) : Points → Prop
  | one t v => t = time ∧ v = value
  | two first last least left right => first ≤ time ∧ time ≤ last ∧ least ≤ value ∧
    (left.Holds time value ∨ right.Holds time value)

theorem Holds.limits {time value : Nat} {points : Points} (h : points.Holds time value) :
    points.first ≤ time ∧ time ≤ points.last ∧ points.least ≤ value := by
  cases points <;> simp_all [Holds, first, last, least]

/-- The points at `times[low]` to `times[high]`. Searches are quick if the times rise. -/
@[specialize] def of (times : Array Nat) (value : Nat → Nat) (low high : Nat) : Points :=
  if low < high then
    let left := of times value low ((low + high) / 2)
    let right := of times value ((low + high) / 2 + 1) high
    two (min left.first right.first) (max left.last right.last)
      (min left.least right.least) left right
  else one (times.getD low 0) (value (times.getD low 0))

theorem of_holds (times : Array Nat) (value : Nat → Nat) {low high i : Nat} (after : low ≤ i)
    (before : i ≤ high) :
    (of times value low high).Holds (times.getD i 0) (value (times.getD i 0)) := by
  fun_induction of with
  | case1 low high _ left right inLeft inRight =>
    by_cases side : i ≤ (low + high) / 2
    · have holds : left.Holds _ _ := inLeft after side
      have := holds.limits
      exact ⟨by omega, by omega, by omega, .inl holds⟩
    · have holds : right.Holds _ _ := inRight (by omega) before
      have := holds.limits
      exact ⟨by omega, by omega, by omega, .inr holds⟩
  | case2 low high =>
    obtain rfl : i = low := by omega
    exact ⟨rfl, rfl⟩

variable (cost : Nat → Nat) (start : Nat)

@[inline] def floor (points : Points) : Nat := points.least + cost (max start points.first)

/-- The least of `best`, and of value plus cost over the points from `start` on. -/
@[specialize] def search (best : Nat) (points : Points) : Nat :=
  if points.last < start ∨ best ≤ floor cost start points then best else
  match points with
  | one time value => min best (value + cost time)
  | two _ _ _ left right =>
    if floor cost start left ≤ floor cost start right then search (search best left) right
    else search (search best right) left

theorem search_le_best (best : Nat) (points : Points) : search cost start best points ≤ best := by
  induction points generalizing best <;> unfold search <;> grind

variable {cost start}

theorem search_le (rises : ∀ a b, a ≤ b → cost a ≤ cost b) {time value : Nat} (late : start ≤ time)
    {points : Points} (holds : points.Holds time value) (best : Nat) :
    search cost start best points ≤ value + cost time := by
  have skipped (points : Points) (holds : points.Holds time value) :
      ¬ points.last < start ∧ floor cost start points ≤ value + cost time := by
    have := holds.limits
    have := rises (max start points.first) time (by omega)
    unfold floor; omega
  induction points generalizing best with
  | one t v => have := skipped _ holds; unfold search; grind [Holds]
  | two _ _ _ left right inLeft inRight =>
    have := skipped _ holds
    have := search_le_best cost start (search cost start best left) right
    have := search_le_best cost start (search cost start best right) left
    unfold search
    obtain side | side := holds.2.2.2 <;> grind

end Points

end Minsum
