import Checker.Basic.Sums

/-! # Sums in which at most one term counts -/

namespace Minsum

variable {α : Type} {items : List α} {f : α → Int}

theorem sumOver_eq_zero (h : ∀ a ∈ items, f a = 0) : sumOver items f = 0 :=
  (sumOver_congr h).trans (sumOver_zero _)

theorem sumOver_single [DecidableEq α] (once : items.Nodup) {a : α} (mem : a ∈ items)
    (value : Int) : sumOver items (fun b => if a = b then value else 0) = value := by
  rw [sumOver_perm (List.perm_cons_erase mem), sumOver_cons, sumOver_eq_zero (by grind)]
  simp

/-- If no two items pass the test, the sum over those that do is no more than one term may be. -/
theorem sumOver_exclusive {test : α → Prop} [DecidablePred test] {most : Int} (nonneg : 0 ≤ most)
    (exclusive : items.Pairwise fun a b => ¬ (test a ∧ test b))
    (each : ∀ a ∈ items, test a → f a ≤ most) :
    sumOver items (fun a => if test a then f a else 0) ≤ most := by
  induction exclusive with
  | nil => simpa
  | @cons a rest first _ ih =>
    rw [sumOver_cons]
    split
    · rw [sumOver_eq_zero (by grind)]; grind
    · simpa using ih (by grind)

end Minsum
