/-!
# Computations that may reject

The simp lemmas here turn "this `do` block accepted" into the conjunction of what it required.
-/

namespace Minsum

/-- A value, or the reason for a rejection. -/
abbrev Checked := Except String

/-- Reject unless the condition holds. The reason is computed only then. -/
@[macro_inline] def require (condition : Prop) [Decidable condition] (reason : String) :
    Checked Unit :=
  if condition then .ok () else .error reason

/-- Reject at the first item that fails the check. -/
@[specialize] def requireAll {α : Type} (items : List α) (check : α → Checked Unit) :
    Checked Unit :=
  match items with
  | [] => .ok ()
  | item :: rest =>
    match check item with
    | .ok _ => requireAll rest check
    | .error reason => .error reason

variable {α β : Type}

@[simp] theorem require_ok {condition : Prop} [Decidable condition] {reason : String} {u : Unit} :
    require condition reason = .ok u ↔ condition := by
  unfold require; split <;> simp [*]

@[simp] theorem requireAll_ok {items : List α} {check : α → Checked Unit} {u : Unit} :
    requireAll items check = .ok u ↔ ∀ item ∈ items, check item = .ok () := by
  induction items with
  | nil => simp [requireAll]
  | cons item rest ih => unfold requireAll; split <;> simp [*]

@[simp] theorem bind_ok {first : Checked α} {next : α → Checked β} {b : β} :
    first >>= next = .ok b ↔ ∃ a, first = .ok a ∧ next a = .ok b := by
  cases first <;> simp [bind, Except.bind]

@[simp] theorem map_ok {first : Checked α} {f : α → β} {b : β} :
    f <$> first = .ok b ↔ ∃ a, first = .ok a ∧ f a = b := by
  cases first <;> simp [Functor.map, Except.map]

@[simp] theorem pure_ok {a b : α} : (pure a : Checked α) = .ok b ↔ a = b := by
  simp [pure, Except.pure]

@[simp] theorem throw_ok {reason : String} {a : α} :
    (throw reason : Checked α) = .ok a ↔ False := by
  simp [throw, throwThe, MonadExceptOf.throw]

@[simp] theorem exists_unit {P : Unit → Prop} : (∃ u, P u) ↔ P () :=
  ⟨fun ⟨_, h⟩ => h, fun h => ⟨_, h⟩⟩

end Minsum
