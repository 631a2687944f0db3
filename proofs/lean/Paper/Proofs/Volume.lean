import Paper.Proofs.Pick

/-! # Lemmas 6 and 7: alpha rounding of a laminar solution -/

namespace Minsum.Paper.Rounded
open List
variable {R : Rounded} {rank : Nat → Int} {whole alpha : Nat} {grains : List Slot}

theorem ofLevel_alphaRound (level : Nat) :
    R.ofLevel level (R.alphaRound whole alpha grains) = pick whole alpha (R.ofLevel level grains) :=
  ofLevel_byLevel fun _ a member => ⟨a, pick_sublist.subset member, rfl⟩

theorem mem_of_mem_alphaRound {a : Slot} (member : a ∈ R.alphaRound whole alpha grains) :
    a ∈ grains := by
  obtain ⟨_, _, member⟩ := mem_flatMap.1 member
  exact (mem_ofLevel.1 (pick_sublist.subset member)).1

/-- Lemma 7, for any quantity that is a sum over the slots. -/
theorem total_alphaRound (positive : 0 < whole) (f : Slot → Nat) :
    ∑ alpha ∈ range whole, total (R.alphaRound whole alpha grains) f = total grains f := by
  obtain ⟨n, before, after⟩ := R.total_byLevel grains
  simp only [alphaRound, after, before]
  rw [total_comm]
  exact total_congr fun _ _ => total_pick positive f

theorem count_alphaRound (positive : 0 < whole) (slot : Slot) :
    ∑ alpha ∈ range whole, (R.alphaRound whole alpha grains).count slot = grains.count slot := by
  have counted (slots : List Slot) : slots.count slot = _ := countP_eq_total (p := (· = slot))
  simp only [counted, total_alphaRound positive]

/-- No alpha gives a job two slots, and on average it has one. -/
theorem alphaRound_each_once (h : R.Solution whole grains)
    (laminar : ∀ level, R.Laminar rank (R.ofLevel level grains)) (small : alpha < whole)
    {job : Nat} (isJob : job < R.count) :
    (R.alphaRound whole alpha grains).countP (·.job = job) = 1 := by
  have atMost (alpha) : (R.alphaRound whole alpha grains).countP (·.job = job) ≤ 1 := by
    rw [← countP_ofLevel (R := R), ofLevel_alphaRound]
    refine countP_le_one <| (pick_distinct h.whole_positive (laminar _).nested ?_).imp (by grind)
    intro a member
    obtain ⟨member, level⟩ := mem_ofLevel.1 member
    rw [← level, countP_ofLevel, h.assigned _ (h.allowed a member).1]
  have average := R.total_alphaRound (grains := grains) h.whole_positive
    fun a => if a.job = job then 1 else 0
  simp only [← countP_eq_total, h.assigned job isJob] at average
  false_or_by_contra
  have := total_add_le (gap := 1) (mem_range.2 small) (by have := atMost alpha; omega)
    fun alpha _ => atMost alpha
  simp only [average, total_const, length_range] at this
  omega

theorem alphaRound_unshared (hβ : 2 ≤ R.beta) (h : R.Solution whole grains)
    (laminar : ∀ level, R.Laminar rank (R.ofLevel level grains)) (small : alpha < whole)
    {a b : Slot} (ha : a ∈ R.alphaRound whole alpha grains)
    (hb : b ∈ R.alphaRound whole alpha grains)
    (sameLevel : R.level a.job = R.level b.job) (sameStart : a.start = b.start) : a = b := by
  false_or_by_contra
  rename_i differ
  have picked := countP_pick a.start (a.start + 1) small (laminar (R.level a.job)).in_order
  simp only [← ofLevel_alphaRound] at picked
  have mass : (R.ofLevel (R.level a.job) grains).countP
      (fun c => a.start ≤ c.start ∧ c.start < a.start + 1) ≤ whole := by
    refine Nat.le_trans ?_ (h.capacity a.start)
    rw [ofLevel, countP_filter]
    exact countP_mono_left fun c _ => by have := start_lt_stop hβ c; grind
  have two : 2 ≤ (R.ofLevel (R.level a.job) (R.alphaRound whole alpha grains)).countP
      (fun c => a.start ≤ c.start ∧ c.start < a.start + 1) := by
    rw [(perm_cons_erase (mem_ofLevel.2 ⟨ha, rfl⟩)).countP_eq, countP_cons_of_pos (by simp)]
    exact Nat.succ_le_succ <| countP_pos_iff.2
      ⟨b, (mem_erase_of_ne (Ne.symm differ)).2 (mem_ofLevel.2 ⟨hb, sameLevel.symm⟩),
        by simp [sameStart]⟩
  have := Nat.mul_le_mul_left whole two
  omega

/-- The capacity constraints, summed over an interval. -/
theorem Solution.volume_le (h : R.Solution whole grains) (low length : Nat) :
    R.volume grains low (low + length) ≤ whole * length := by
  refine Nat.le_trans (m := ∑ a ∈ grains, (min (R.stop a) (low + length) - max a.start low))
    (total_le fun a _ => by grind [stop]) ?_
  induction length with
  | zero => exact Nat.le_of_eq (total_zero fun a _ => by omega)
  | succ length ih =>
    refine Nat.le_trans ?_ (Nat.add_le_add ih (h.capacity (low + length)))
    rw [countP_eq_total, ← total_add]
    exact total_le fun a _ => by split <;> omega

/-- Rounding adds at most one job of a class to an interval, and none if it is too large for it. -/
theorem volume_pick (hβ : 2 ≤ R.beta) (small : alpha < whole) (level top low : Nat)
    (inOrder : (R.ofLevel level grains).Pairwise (·.start ≤ ·.start)) :
    whole * R.volume (pick whole alpha (R.ofLevel level grains)) low (low + R.beta ^ top) ≤
      R.volume (R.ofLevel level grains) low (low + R.beta ^ top) +
        whole * if level ≤ top then R.beta ^ level else 0 := by
  have counted (slots) (sub : slots <+ R.ofLevel level grains) :
      R.volume slots low (low + R.beta ^ top) = slots.countP (fun a =>
        low ≤ a.start ∧ a.start < low + R.beta ^ top + 1 - R.beta ^ level) * R.beta ^ level := by
    rw [← total_ite]
    refine total_congr fun a member => ?_
    simp only [Within, stop, size, (mem_ofLevel.1 (sub.subset member)).2, Nat.lt_sub_iff_add_lt,
      Nat.lt_succ_iff]
  rw [counted _ pick_sublist, counted _ (.refl _)]
  split
  · rw [← Nat.mul_assoc, ← Nat.add_mul]
    exact Nat.mul_le_mul_right _ (Nat.le_of_lt (countP_pick _ _ small inOrder))
  · have := Nat.pow_lt_pow_right hβ (show top < level by omega)
    rw [countP_eq_zero.2 fun a _ => by simp; omega]; simp

theorem geometric_sum {beta : Nat} (hβ : 2 ≤ beta) (top n : Nat) :
    ∑ level ∈ range n, (if level ≤ top then beta ^ level else 0) ≤
      (beta ^ (top + 1) - 1) / (beta - 1) := by
  obtain ⟨b, rfl⟩ : ∃ b, beta = b + 1 := ⟨beta - 1, by omega⟩
  have exact : (∑ level ∈ range n, if level ≤ top then (b + 1) ^ level else 0) * b + 1 =
      (b + 1) ^ min n (top + 1) := by
    induction n with
    | zero => simp
    | succ n ih =>
      rw [total_range_succ]
      split
      · rw [Nat.min_eq_left (by omega)] at ih ⊢
        rw [Nat.add_mul, Nat.pow_succ, Nat.mul_add]; omega
      · rwa [Nat.min_eq_right (by omega)] at ih ⊢
  have := Nat.pow_le_pow_right (n := b + 1) (by omega) (Nat.min_le_right n (top + 1))
  rw [Nat.add_sub_cancel, Nat.le_div_iff_mul_le (by omega)]; omega

theorem alphaRound_pseudoSchedule (hβ : 2 ≤ R.beta) (h : R.Solution whole grains)
    (laminar : ∀ level, R.Laminar rank (R.ofLevel level grains)) (small : alpha < whole) :
    R.PseudoSchedule (R.alphaRound whole alpha grains) where
  allowed a member := h.allowed a (mem_of_mem_alphaRound member)
  each_once _ := alphaRound_each_once h laminar small
  unshared _ ha _ hb := alphaRound_unshared hβ h laminar small ha hb
  volume_le top low _ := by
    obtain ⟨n, before, after⟩ := R.total_byLevel grains
    have classes := total_le (l := range n) fun level _ =>
      volume_pick hβ small level top low (laminar level).in_order
    simp only [total_add, total_mul, volume, ← before, ← after] at classes
    refine Nat.le_of_mul_le_mul_left (Nat.le_trans classes ?_) h.whole_positive
    rw [Nat.mul_add]
    exact Nat.add_le_add (h.volume_le ..) (Nat.mul_le_mul_left _ (geometric_sum hβ top n))

end Minsum.Paper.Rounded
