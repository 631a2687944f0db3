import Paper.Proofs.Levels

/-! # Taking every `whole`-th grain of one class -/

namespace Minsum.Paper.Rounded
open List
variable {whole skip : Nat} {grains : List Slot}

theorem pick_sublist : pick whole skip grains <+ grains := by
  fun_induction pick whole skip grains <;> simp [*, Sublist.cons]

/-- Each grain is picked for exactly one `skip`. -/
theorem total_pick (positive : 0 < whole) (f : Slot → Nat) :
    ∑ skip ∈ range whole, total (pick whole skip grains) f = total grains f := by
  obtain ⟨n, rfl⟩ := Nat.exists_eq_add_one.2 positive
  induction grains with
  | nil => simp [pick]
  | cons a later ih =>
    rw [total_range_succ] at ih
    simp only [range_succ_eq_map, total_cons, total_map, pick, Nat.add_sub_cancel]; omega

theorem position_of_mem_pick (positive : 0 < whole) {a : Slot} (h : a ∈ pick whole skip grains) :
    ∃ front back turns, grains = front ++ a :: back ∧ front.length = skip + whole * turns := by
  fun_induction pick whole skip grains with
  | case1 => simp at h
  | case2 b later ih =>
    rcases mem_cons.1 h with rfl | h
    · exact ⟨[], later, 0, rfl, rfl⟩
    · obtain ⟨front, back, turns, rfl, position⟩ := ih h
      exact ⟨b :: front, back, turns + 1, rfl, by simp [Nat.mul_add]; omega⟩
  | case3 skip b later ih =>
    obtain ⟨front, back, turns, rfl, position⟩ := ih h
    exact ⟨b :: front, back, turns, rfl, by simp; omega⟩

/-- Any two picked grains are a whole number of jobs apart. -/
theorem pick_pairwise (positive : 0 < whole) {P : Slot → Slot → Prop}
    (h : ∀ front a between b back, grains = front ++ a :: (between ++ b :: back) →
      whole ∣ between.length + 1 → P a b) : (pick whole skip grains).Pairwise P := by
  fun_induction pick whole skip grains with
  | case1 => exact .nil
  | case2 a later ih =>
    refine .cons (fun b member => ?_)
      (ih fun front _ _ _ _ e => h (a :: front) _ _ _ _ (congrArg _ e))
    obtain ⟨between, back, turns, rfl, position⟩ := position_of_mem_pick positive member
    exact h [] a between b back rfl ⟨turns + 1, by simp [Nat.mul_add]; omega⟩
  | case3 _ a later ih => exact ih fun front _ _ _ _ e => h (a :: front) _ _ _ _ (congrArg _ e)

/-- If each job that occurs at all occurs `whole` times, the grains are a whole number of jobs. -/
theorem whole_dvd_length (h : ∀ a ∈ grains, grains.countP (·.job = a.job) = whole) :
    whole ∣ grains.length := by
  have bounded (a) (member : a ∈ grains) : a.job < total grains (·.job) + 1 :=
    Nat.lt_succ_of_le (le_total (f := (·.job)) member)
  have split := total_by_key (f := fun _ => 1) bounded
  simp only [← countP_eq_total, total_const, Nat.mul_one] at split
  rw [← split, total_congr (g := fun job => whole * if job ∈ grains.map (·.job) then 1 else 0),
    total_mul]
  · exact Nat.dvd_mul_right ..
  · intro job _
    split
    · obtain ⟨a, member, rfl⟩ := mem_map.1 ‹_›
      simpa using h a member
    · simp_all

/-- Only whole jobs lie between two grains of one job, so those two are never both picked. -/
theorem pick_distinct (positive : 0 < whole)
    (nested : ∀ j k, [j, k, j, k] <+ grains.map (·.job) → j = k)
    (assigned : ∀ a ∈ grains, grains.countP (·.job = a.job) = whole) :
    (pick whole skip grains).Pairwise (·.job ≠ ·.job) := by
  refine pick_pairwise positive ?_
  rintro front a between b back rfl apart same
  have once {c : Slot} {l : List Slot} (h : c ∈ l) : [c.job] <+ l.map (·.job) :=
    singleton_sublist.2 (mem_map_of_mem h)
  simp only [map_append, map_cons, ← same] at nested
  have others : whole ∣ (between.filter (·.job ≠ a.job)).length := by
    refine whole_dvd_length fun c member => ?_
    obtain ⟨member, differs⟩ : c ∈ between ∧ c.job ≠ a.job := by simpa using member
    have notBefore : front.countP (·.job = c.job) = 0 := countP_eq_zero.2 fun d hd e =>
      differs <| nested _ _ <| (of_decide_eq_true e ▸ once hd).append
        (((once member).append ((nil_sublist _).cons_cons _)).cons_cons _)
    have notAfter : back.countP (·.job = c.job) = 0 := countP_eq_zero.2 fun d hd e =>
      differs.symm <| nested _ _ <| (nil_sublist _).append
        (((once member).append ((of_decide_eq_true e ▸ once hd).cons_cons _)).cons_cons _)
    rw [← assigned c (by simp [member]), countP_filter,
      countP_congr (q := (·.job = c.job)) (by grind)]
    simp [notBefore, notAfter, ← same, differs.symm]
  have own := assigned a (by simp)
  have split := length_eq_countP_add_countP (·.job = a.job) (l := between)
  simp only [countP_append, countP_cons, ← same, decide_true, if_true] at own
  simp only [← countP_eq_length_filter, decide_eq_true_eq, ne_eq] at others split
  have := Nat.le_of_dvd (by omega) (Nat.dvd_sub apart others)
  omega

/-- Among the grains that start in an interval, at most their mass, rounded up, is picked. -/
theorem countP_pick (low high : Nat) (small : skip < whole)
    (inOrder : grains.Pairwise (·.start ≤ ·.start)) :
    let inside : Slot → Bool := fun a => low ≤ a.start ∧ a.start < high
    whole * (pick whole skip grains).countP inside < grains.countP inside + whole := by
  intro inside
  -- Once the interval has begun, the grains that are still to be skipped count as well.
  suffices whole * (pick whole skip grains).countP inside < grains.countP inside + whole ∧
      ((∀ a ∈ grains, low ≤ a.start) →
        whole * (pick whole skip grains).countP inside + skip < grains.countP inside + whole) from
    this.1
  induction grains generalizing skip with
  | nil => simp [pick]; omega
  | cons a later ih =>
    have ⟨first, inOrder⟩ := pairwise_cons.1 inOrder
    by_cases over : high ≤ a.start
    · rw [countP_eq_zero.2 fun b member => by have := pick_sublist.subset member; grind]
      omega
    have begun : low ≤ a.start → ∀ b ∈ later, low ≤ b.start := by grind
    cases skip with
    | zero => have := @ih (whole - 1) (by omega) inOrder; simp only [pick, countP_cons]; grind
    | succ skip => have := @ih skip (by omega) inOrder; simp only [pick, countP_cons]; grind

end Minsum.Paper.Rounded
