import Paper.Program

/-! # Sums over lists -/

namespace Minsum.Paper
variable {α β : Type} {l l' : List α} {f g : α → Nat}

@[simp] theorem total_nil : total [] f = 0 := rfl

@[simp] theorem total_cons {a : α} : total (a :: l) f = f a + total l f := by simp [total]

@[simp] theorem total_append : total (l ++ l') f = total l f + total l' f := by simp [total]

theorem total_map {h : β → α} {l : List β} : total (l.map h) f = ∑ b ∈ l, f (h b) := by
  simp [total, Function.comp_def]

theorem total_flatMap {h : β → List α} {l : List β} :
    total (l.flatMap h) f = ∑ b ∈ l, total (h b) f := by
  induction l <;> simp [*]

theorem total_filter {p : α → Bool} : total (l.filter p) f = ∑ a ∈ l, if p a then f a else 0 := by
  induction l with
  | nil => rfl
  | cons a l ih => by_cases h : p a <;> simp [h, ih]

theorem total_perm (h : l.Perm l') : total l f = total l' f := (h.map f).sum_nat

theorem total_le (h : ∀ a ∈ l, f a ≤ g a) : total l f ≤ total l g := by
  induction l with
  | nil => simp
  | cons a l ih => simp only [total_cons]; grind

theorem total_congr (h : ∀ a ∈ l, f a = g a) : total l f = total l g :=
  congrArg List.sum (List.map_congr_left h)

@[simp] theorem total_const {c : Nat} : total l (fun _ => c) = l.length * c := by
  induction l <;> simp [*, Nat.add_mul, Nat.add_comm]

theorem total_zero (h : ∀ a ∈ l, f a = 0) : total l f = 0 := by simp [total_congr h]

theorem total_add : ∑ a ∈ l, (f a + g a) = total l f + total l g := by
  induction l <;> simp [*]; omega

theorem total_mul {c : Nat} : ∑ a ∈ l, c * f a = c * total l f := by
  induction l <;> simp [*, Nat.mul_add]

theorem total_comm {k : List β} {f : α → β → Nat} :
    ∑ a ∈ l, ∑ b ∈ k, f a b = ∑ b ∈ k, ∑ a ∈ l, f a b := by
  induction l <;> simp [*, total_add]

theorem total_ite {p : α → Prop} [DecidablePred p] {c : Nat} :
    ∑ a ∈ l, (if p a then c else 0) = l.countP (p ·) * c := by
  induction l with
  | nil => simp
  | cons a l ih => by_cases h : p a <;> simp [h, ih, Nat.add_mul, Nat.add_comm]

theorem countP_eq_total {p : α → Prop} [DecidablePred p] :
    l.countP (p ·) = ∑ a ∈ l, if p a then 1 else 0 := by
  simp [total_ite]

/-- If no term falls and one rises by `gap`, then the sum rises by `gap`. -/
theorem total_add_le {a : α} {gap : Nat} (member : a ∈ l) (rises : f a + gap ≤ g a)
    (h : ∀ a ∈ l, f a ≤ g a) : total l f + gap ≤ total l g := by
  obtain ⟨front, back, rfl⟩ := List.append_of_mem member
  have := total_le (l := front) (f := f) (g := g) (by grind)
  have := total_le (l := back) (f := f) (g := g) (by grind)
  simp only [total_append, total_cons]; omega

theorem le_total {a : α} (member : a ∈ l) : f a ≤ total l f := by
  simpa using total_add_le (f := fun _ => 0) (g := f) (gap := f a) member (by simp) (by simp)

theorem total_range_succ {n : Nat} {f : Nat → Nat} :
    total (List.range (n + 1)) f = total (List.range n) f + f n := by
  simp [List.range_succ]

theorem total_range_single {n k : Nat} {f : Nat → Nat} :
    ∑ i ∈ List.range n, (if k = i then f i else 0) = if k < n then f k else 0 := by
  induction n with
  | zero => simp
  | succ n ih => rw [total_range_succ, ih]; grind

/-- A sum can be taken one value of a key at a time. -/
theorem total_by_key {key : α → Nat} {n : Nat} (h : ∀ a ∈ l, key a < n) :
    ∑ i ∈ List.range n, ∑ a ∈ l, (if key a = i then f a else 0) = total l f := by
  rw [total_comm]
  exact total_congr fun a member => by simp [total_range_single (f := fun _ => f a), h a member]

theorem countP_le_one {p : α → Bool}
    (h : l.Pairwise fun a b => p a → ¬ p b) : l.countP p ≤ 1 := by
  induction h with
  | nil => simp
  | @cons a l first _ ih =>
    by_cases chosen : p a
    · simp [chosen, List.countP_eq_zero.2 fun b member => first b member chosen]
    · simpa [chosen]

end Minsum.Paper
