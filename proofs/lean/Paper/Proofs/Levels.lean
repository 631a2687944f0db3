import Paper.Terms
import Paper.Proofs.Sums

/-! # Sizes, aligned slots, and stages that treat each class on its own -/

namespace Minsum.Paper.Rounded
variable {R : Rounded} {a b : Slot} {slots : List Slot} {level : Nat}

theorem size_pos (hβ : 2 ≤ R.beta) (job : Nat) : 0 < R.size job := Nat.pow_pos (by omega)

theorem start_lt_stop (hβ : 2 ≤ R.beta) (slot : Slot) : slot.start < R.stop slot :=
  Nat.lt_add_of_pos_right (size_pos hβ _)

theorem size_le_iff (hβ : 2 ≤ R.beta) {j k : Nat} : R.size j ≤ R.size k ↔ R.level j ≤ R.level k :=
  Nat.pow_le_pow_iff_right hβ

theorem size_congr {j k : Nat} (h : R.level j = R.level k) : R.size j = R.size k := by
  simp [size, h]

theorem cost_mono (job : Nat) {s t : Nat} (h : s ≤ t) : R.cost job s ≤ R.cost job t :=
  Nat.mul_le_mul_left _ (by omega)

theorem next_multiple {size s t : Nat} (hs : size ∣ s) (ht : size ∣ t) (h : s < t) :
    s + size ≤ t := by
  have := Nat.le_of_dvd (by omega) (Nat.dvd_sub ht hs)
  omega

/-- An aligned slot lies inside a larger one, or clear of it. -/
theorem nests (hβ : 2 ≤ R.beta) (ha : R.Allowed a) (hb : R.Allowed b)
    (smaller : R.size a.job ≤ R.size b.job) :
    R.Within b.start (R.stop b) a ∨ R.stop a ≤ b.start ∨ R.stop b ≤ a.start := by
  have divides : R.size a.job ∣ R.size b.job := Nat.pow_dvd_pow _ ((size_le_iff hβ).1 smaller)
  have start := Nat.dvd_trans divides hb.2.1
  have := next_multiple ha.2.1 start
  have := next_multiple ha.2.1 (Nat.dvd_add start divides)
  simp only [Within, stop]; omega

@[simp] theorem mem_ofLevel : a ∈ R.ofLevel level slots ↔ a ∈ slots ∧ R.level a.job = level := by
  simp [ofLevel]

theorem level_lt_top (member : a ∈ slots) :
    R.level a.job < (slots.map (R.level ·.job)).max?.getD 0 + 1 :=
  Nat.lt_succ_of_le (List.le_max?_getD_of_mem (List.mem_map.2 ⟨a, member, rfl⟩))

theorem total_ofLevel {n : Nat} {f : Slot → Nat} (h : ∀ a ∈ slots, R.level a.job < n) :
    ∑ level ∈ List.range n, total (R.ofLevel level slots) f = total slots f := by
  simpa [ofLevel, total_filter] using total_by_key (f := f) h

/-- Sums before and after a stage split into the same classes. -/
theorem total_byLevel (R : Rounded) (slots : List Slot) : ∃ n,
    (∀ f, total slots f = ∑ level ∈ List.range n, total (R.ofLevel level slots) f) ∧
    ∀ stage f, total (R.byLevel stage slots) f =
      ∑ level ∈ List.range n, total (stage (R.ofLevel level slots)) f :=
  ⟨_, fun _ => (total_ofLevel fun _ => level_lt_top).symm, fun _ _ => total_flatMap⟩

/-- If a stage brings in no new job, then each class of its output comes from that class. -/
theorem ofLevel_byLevel {stage : List Slot → List Slot}
    (keeps : ∀ grains, ∀ a ∈ stage grains, ∃ b ∈ grains, b.job = a.job) :
    R.ofLevel level (R.byLevel stage slots) = stage (R.ofLevel level slots) := by
  have levels : ∀ i, ∀ a ∈ stage (R.ofLevel i slots), R.level a.job = i := by
    intro i a member
    obtain ⟨b, hb, same⟩ := keeps _ a member
    exact same ▸ (mem_ofLevel.1 hb).2
  have upTo : ∀ n, R.ofLevel level ((List.range n).flatMap fun i => stage (R.ofLevel i slots)) =
      if level < n then stage (R.ofLevel level slots) else [] := by
    intro n
    induction n with
    | zero => rfl
    | succ n ih =>
      rw [List.range_succ, List.flatMap_append, ofLevel, List.filter_append, ← ofLevel, ih,
        List.flatMap_singleton]
      by_cases h : level = n
      · rw [List.filter_eq_self.2 (by grind)]; simp [h]
      · rw [List.filter_eq_nil_iff.2 (by grind)]; grind
  rw [byLevel, upTo]
  split
  · rfl
  · refine (List.eq_nil_iff_forall_not_mem.2 fun a member => ?_).symm
    obtain ⟨b, hb, _⟩ := keeps _ a member
    have := level_lt_top (R := R) (mem_ofLevel.1 hb).1
    have := (mem_ofLevel.1 hb).2
    omega

theorem countP_ofLevel {job : Nat} :
    (R.ofLevel (R.level job) slots).countP (·.job = job) = slots.countP (·.job = job) := by
  rw [ofLevel, List.countP_filter]
  exact List.countP_congr (by grind)

theorem total_ownCost (allowed : ∀ a ∈ slots, R.Allowed a) :
    total (List.range R.count) (R.ownCost slots) = ∑ a ∈ slots, R.cost a.job (R.stop a) := by
  rw [← total_by_key (key := (·.job)) fun a member => (allowed a member).1]
  exact total_congr fun job _ => total_congr fun a _ => by grind

theorem eq_of_same_job (once : slots.countP (·.job = a.job) = 1) (ha : a ∈ slots) (hb : b ∈ slots)
    (same : b.job = a.job) : b = a := by
  obtain ⟨only, alone⟩ := List.length_eq_one_iff.1 (List.countP_eq_length_filter ▸ once)
  have ha : a ∈ [only] := alone ▸ List.mem_filter.2 ⟨ha, by simp⟩
  have hb : b ∈ [only] := alone ▸ List.mem_filter.2 ⟨hb, by simpa⟩
  grind

/-- A sum over the slots of a job that has only one. -/
theorem total_own (once : slots.countP (·.job = a.job) = 1) (member : a ∈ slots) (f : Slot → Nat) :
    ∑ b ∈ slots, (if b.job = a.job then f b else 0) = f a := by
  rw [← Nat.one_mul (f a), ← once, ← total_ite]
  exact total_congr fun b hb => by have := eq_of_same_job once member hb; grind

end Minsum.Paper.Rounded
