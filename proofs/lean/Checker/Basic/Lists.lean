import Std.Data.HashSet

/-! # Quick tests and folds over long lists -/

namespace Minsum

variable {α : Type}

@[specialize] def isDistinct [BEq α] [Hashable α] (items : List α) (seen : Std.HashSet α := ∅) :
    Bool :=
  match items with
  | [] => true
  | item :: rest => !seen.contains item && isDistinct rest (seen.insert item)

theorem nodup_of_isDistinct [BEq α] [Hashable α] [LawfulBEq α] {items : List α}
    {seen : Std.HashSet α} (h : isDistinct items seen) : items.Nodup := by
  suffices items.Nodup ∧ ∀ item ∈ items, item ∉ seen from this.1
  induction items generalizing seen <;> grind [isDistinct]

/-- The first two neighbours that fail the test. -/
@[specialize] def firstClash (test : α → α → Bool) : List α → Option (α × α)
  | a :: b :: rest => if test a b then firstClash test (b :: rest) else some (a, b)
  | _ => none

/-- A transitive relation between neighbours holds between any two. -/
theorem pairwise_of_firstClash {test : α → α → Bool} {items : List α}
    (trans : ∀ a, ∀ b ∈ items, ∀ c, test a b → test b c → test a c)
    (h : firstClash test items = none) : items.Pairwise (test · ·) := by
  fun_induction firstClash with
  | case1 a b rest first ih =>
    have later := ih (by grind) h
    refine List.pairwise_cons.2 ⟨List.forall_mem_cons.2 ⟨first, fun c mem => ?_⟩, later⟩
    exact trans a b (by simp) c first (List.rel_of_pairwise_cons later mem)
  | case2 => contradiction
  | case3 items short =>
    match items with
    | [] | [_] => simp
    | a :: b :: rest => exact (short a b rest rfl).elim

theorem either_of_pairwise {R : α → α → Prop} {items : List α} (h : items.Pairwise R) {a b : α}
    (ha : a ∈ items) (hb : b ∈ items) (differ : a ≠ b) : R a b ∨ R b a := by
  induction h <;> grind

theorem exists_least (f : α → Int) {items : List α} (h : items ≠ []) :
    ∃ a ∈ items, ∀ b ∈ items, f a ≤ f b := by
  induction items with
  | nil => contradiction
  | cons a rest ih =>
    by_cases empty : rest = []
    · simp [empty]
    · obtain ⟨b, mem, least⟩ := ih empty
      by_cases f a ≤ f b
      · exact ⟨a, by grind⟩
      · exact ⟨b, by grind⟩

theorem perm_of_subset [DecidableEq α] {items others : List α} (once : items.Nodup)
    (inside : items ⊆ others) (length : others.length = items.length) : items.Perm others := by
  induction items generalizing others with
  | nil => simp_all
  | cons a rest ih =>
    have mem := inside List.mem_cons_self
    exact ((ih once.of_cons (by grind) (by grind)).cons a).trans (List.perm_cons_erase mem).symm

/-- The greatest common divisor of the values, or 1 if all are 0. -/
@[specialize] def unitOf (items : List α) (f : α → Nat) : Nat :=
  max 1 (items.foldl (fun unit item => if f item % unit = 0 then unit else unit.gcd (f item)) 0)

theorem unitOf_pos (items : List α) (f : α → Nat) : 0 < unitOf items f := by
  unfold unitOf; omega

theorem unitOf_dvd {items : List α} (f : α → Nat) {item : α} (mem : item ∈ items) :
    unitOf items f ∣ f item := by
  have step (unit value : Nat) :
    (if value % unit = 0 then unit else unit.gcd value) = unit.gcd value :=
    by split <;> simp [Nat.gcd_eq_left, Nat.dvd_of_mod_eq_zero, *]
  have fold (items : List α) (unit d : Nat) : d ∣ items.foldl (fun u item => u.gcd (f item)) unit ↔
      d ∣ unit ∧ ∀ item ∈ items, d ∣ f item := by
    induction items generalizing unit <;> simp [Nat.dvd_gcd_iff, and_assoc, *]
  have := ((fold items 0 _).1 (Nat.dvd_refl _)).2 item mem
  simp only [unitOf, step, Nat.max_def]
  split <;> simp [this]

/-- The least value, or 0 if there is none. -/
@[specialize] def minOver (items : List α) (f : α → Nat) : Nat :=
  match items with
  | [] => 0
  | first :: rest => rest.foldl (fun least item => min least (f item)) (f first)

theorem le_minOver_iff {items : List α} {f : α → Nat} {bound : Nat} (h : items ≠ []) :
    bound ≤ minOver items f ↔ ∀ item ∈ items, bound ≤ f item := by
  obtain ⟨first, rest, rfl⟩ := List.exists_cons_of_ne_nil h
  rw [minOver, List.forall_mem_cons]
  generalize f first = least
  clear h
  induction rest generalizing least <;> simp [Nat.le_min, and_assoc, *]

theorem minOver_le {items : List α} (f : α → Nat) {item : α} (mem : item ∈ items) :
    minOver items f ≤ f item :=
  (le_minOver_iff (List.ne_nil_of_mem mem)).1 (Nat.le_refl _) item mem

end Minsum
