/-! # Sums of integers over lists -/

namespace Minsum

variable {α β : Type}

@[specialize] def sumOver (items : List α) (f : α → Int) : Int :=
  items.foldl (fun total item => total + f item) 0

theorem sumOver_eq_sum (items : List α) (f : α → Int) : sumOver items f = (items.map f).sum := by
  simp [sumOver, List.sum_eq_foldl, List.foldl_map]

@[simp] theorem sumOver_nil (f : α → Int) : sumOver [] f = 0 := rfl

@[simp] theorem sumOver_cons (a : α) (items : List α) (f : α → Int) :
    sumOver (a :: items) f = f a + sumOver items f := by
  simp [sumOver_eq_sum]

@[simp] theorem sumOver_append (front back : List α) (f : α → Int) :
    sumOver (front ++ back) f = sumOver front f + sumOver back f := by
  simp [sumOver_eq_sum]

@[simp] theorem sumOver_map (items : List α) (g : α → β) (f : β → Int) :
    sumOver (items.map g) f = sumOver items fun a => f (g a) := by
  simp [sumOver, List.foldl_map]

@[simp] theorem sumOver_zero (items : List α) : sumOver items (fun _ => 0) = 0 := by
  induction items <;> simp [*]

variable {items others : List α} {f g : α → Int}

theorem sumOver_le (h : ∀ a ∈ items, f a ≤ g a) : sumOver items f ≤ sumOver items g := by
  induction items with
  | nil => simp
  | cons a rest ih => simp only [sumOver_cons]; grind

theorem sumOver_congr (h : ∀ a ∈ items, f a = g a) : sumOver items f = sumOver items g := by
  simp only [sumOver_eq_sum, List.map_congr_left h]

theorem sumOver_nonneg (h : ∀ a ∈ items, 0 ≤ f a) : 0 ≤ sumOver items f := by
  simpa using sumOver_le h

theorem sumOver_add : sumOver items (fun a => f a + g a) = sumOver items f + sumOver items g := by
  induction items <;> simp [*]; omega

theorem sumOver_sub : sumOver items (fun a => f a - g a) = sumOver items f - sumOver items g := by
  induction items <;> simp [*]; omega

theorem sumOver_mul (c : Int) : sumOver items (fun a => c * f a) = c * sumOver items f := by
  induction items <;> simp [*, Int.mul_add]

theorem sumOver_perm (h : items.Perm others) : sumOver items f = sumOver others f := by
  induction h <;> simp [*]; omega

theorem sumOver_filter (keep : α → Bool) :
    sumOver (items.filter keep) f = sumOver items fun a => if keep a then f a else 0 := by
  induction items with
  | nil => simp
  | cons a rest ih => cases h : keep a <;> simp [*]

/-- A sum is that over the items which pass a test, plus that over the rest. -/
theorem sumOver_split (keep : α → Bool) :
    sumOver items f = sumOver (items.filter keep) f + sumOver (items.filter (!keep ·)) f := by
  rw [← sumOver_append, sumOver_perm (List.filter_append_perm keep items)]

theorem sumOver_comm (columns : List β) (h : α → β → Int) :
    sumOver items (fun a => sumOver columns (h a)) =
      sumOver columns fun b => sumOver items (h · b) := by
  induction items <;> simp [*, sumOver_add]

/-- Terms that are not negative add up to no more over some of the items than over all. -/
theorem sumOver_le_of_subset [DecidableEq α] (once : items.Nodup) (inside : items ⊆ others)
    (h : ∀ a ∈ others, 0 ≤ f a) : sumOver items f ≤ sumOver others f := by
  induction items generalizing others with
  | nil => exact sumOver_nonneg h
  | cons a rest ih =>
    rw [sumOver_perm (List.perm_cons_erase (inside List.mem_cons_self))]
    have := ih (others := others.erase a) (by grind) (by grind) (by grind)
    simp only [sumOver_cons]; omega

/-- A sum over an array's positions is one over its items. -/
theorem sumOver_range (array : Array α) (fallback : α) (f : α → Int) :
    sumOver (List.range array.size) (fun i => f (array.getD i fallback)) =
      sumOver array.toList f := by
  rw [← sumOver_map (g := fun i => array.getD i fallback)]
  congr 1
  apply List.ext_getElem <;> simp +contextual

/-- The same sum in natural numbers, which are much quicker beyond 2^31. -/
@[specialize] def natSum (items : List α) (f : α → Nat) : Nat :=
  items.foldl (fun total item => total + f item) 0

theorem natSum_eq (items : List α) (f : α → Nat) : natSum items f = sumOver items (f ·) :=
  (List.foldl_hom (Nat.cast : Nat → Int) (by simp)).symm

theorem natSum_erase [BEq α] [LawfulBEq α] {a : α} (mem : a ∈ items) (f : α → Nat) :
    natSum items f = f a + natSum (items.erase a) f := by
  apply Int.ofNat_inj.1
  simp [natSum_eq, sumOver_perm (List.perm_cons_erase mem)]

end Minsum
