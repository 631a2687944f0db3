import Paper.Proofs.Refill

/-! # Lemmas 4 and 5: the canonical form is laminar, feasible and no dearer -/

namespace Minsum.Paper.Rounded
open List
variable {R : Rounded} {rank : Nat → Int} {whole : Nat} {grains : List Slot}

theorem starts_sorted (starts : List Nat) : (starts.mergeSort (· ≤ ·)).Pairwise (· ≤ ·) := by
  simpa using pairwise_mergeSort (le := fun a b : Nat => a ≤ b)
    (by simp; omega) (by simp; omega) starts

theorem jobs_sorted (jobs : List Nat) :
    (jobs.mergeSort (R.Precedes rank · ·)).Pairwise (R.Precedes rank) := by
  refine (pairwise_mergeSort ?_ ?_ jobs).imp of_decide_eq_true <;>
    simp only [Bool.or_eq_true, decide_eq_true_eq, Precedes] <;> omega

theorem ofLevel_canonicalForm (level : Nat) : R.ofLevel level (R.canonicalForm rank grains) =
    R.refill (((R.ofLevel level grains).map (·.start)).mergeSort (· ≤ ·))
      (((R.ofLevel level grains).map (·.job)).mergeSort (R.Precedes rank · ·)) :=
  ofLevel_byLevel fun _ _ member => by simpa using (mem_refill member).2.1

theorem canonicalForm_laminar (level : Nat) :
    R.Laminar rank (R.ofLevel level (R.canonicalForm rank grains)) :=
  ofLevel_canonicalForm level ▸ refill_laminar (starts_sorted _) (jobs_sorted _)

theorem canonicalForm_matches (h : R.Solution whole grains) (level : Nat) :
    let old := R.ofLevel level grains
    let new := R.ofLevel level (R.canonicalForm rank grains)
    R.Matches (old.map (·.start)) (old.map (·.job)) new ∧
      ∀ f, R.Rewards rank (old.map (·.job)) f → total new f ≤ total old f := by
  intro old new
  have before : R.Matches ((old.map (·.start)).mergeSort (· ≤ ·))
      ((old.map (·.job)).mergeSort (R.Precedes rank · ·)) old :=
    ⟨(mergeSort_perm ..).symm, (mergeSort_perm ..).symm,
      fun a member => (h.allowed a (mem_ofLevel.1 member).1).2.2⟩
  obtain ⟨after, cheapest⟩ := before.refill (starts_sorted _) (jobs_sorted _)
  rw [← ofLevel_canonicalForm] at after cheapest
  exact ⟨⟨after.starts.trans (mergeSort_perm ..), after.jobs.trans (mergeSort_perm ..),
    after.released⟩, fun f rewards => cheapest f (by simpa only [Rewards, mem_mergeSort])⟩

theorem total_le_by_level {new old : List Slot} {f : Slot → Nat}
    (h : ∀ level, total (R.ofLevel level new) f ≤ total (R.ofLevel level old) f) :
    total new f ≤ total old f := by
  have top := fun a => level_lt_top (R := R) (a := a) (slots := new ++ old)
  rw [← total_ofLevel fun a member => top a (mem_append_left _ member),
    ← total_ofLevel fun a member => top a (mem_append_right _ member)]
  exact total_le fun level _ => h level

/-- A sum that sees only each grain's class and start does not change. -/
theorem total_canonicalForm (h : R.Solution whole grains) (f : Nat → Nat → Nat) :
    ∑ a ∈ R.canonicalForm rank grains, f (R.level a.job) a.start =
      ∑ a ∈ grains, f (R.level a.job) a.start := by
  have starts (level slots) : ∑ a ∈ R.ofLevel level slots, f (R.level a.job) a.start =
      total ((R.ofLevel level slots).map (·.start)) (f level) := by
    rw [total_map]; exact total_congr fun a member => by rw [(mem_ofLevel.1 member).2]
  apply Nat.le_antisymm <;> refine total_le_by_level (R := R) fun level => ?_ <;>
    rw [starts, starts, total_perm (canonicalForm_matches h level).1.starts] <;> exact Nat.le_refl _

theorem canonicalForm_keeps_mass (h : R.Solution whole grains) (level start : Nat) :
    R.mass (R.canonicalForm rank grains) level start = R.mass grains level start := by
  rw [mass, mass, countP_eq_total, countP_eq_total]
  exact total_canonicalForm h fun i t => if i = level ∧ t = start then 1 else 0

theorem canonicalForm_solution (h : R.Solution whole grains) :
    R.Solution whole (R.canonicalForm rank grains) where
  whole_positive := h.whole_positive
  allowed a member := by
    have matched := (canonicalForm_matches (rank := rank) h (R.level a.job)).1
    have member := mem_ofLevel.2 ⟨member, rfl (a := R.level a.job)⟩
    obtain ⟨b, hb, sameJob⟩ := mem_map.1 (matched.jobs.mem_iff.1 (mem_map_of_mem member))
    obtain ⟨c, hc, sameStart⟩ := mem_map.1 (matched.starts.mem_iff.1 (mem_map_of_mem member))
    rw [mem_ofLevel] at hb hc
    exact ⟨sameJob ▸ (h.allowed b hb.1).1,
      sameStart ▸ size_congr hc.2 ▸ (h.allowed c hc.1).2.1, matched.released a member⟩
  assigned job isJob := by
    have := (canonicalForm_matches (rank := rank) h (R.level job)).1.jobs.countP_eq (· = job)
    simp only [countP_map, Function.comp_def, countP_ofLevel] at this
    exact this ▸ h.assigned job isJob
  capacity time := by
    refine Nat.le_trans (Nat.le_of_eq ?_) (h.capacity time)
    rw [countP_eq_total, countP_eq_total]
    exact total_canonicalForm h fun i t => if t ≤ time ∧ time < t + R.beta ^ i then 1 else 0

/-- The exchange argument for the two ranks. -/
theorem Suits.exchange (suits : R.Suits rank) {j k s t : Nat} (hj : j < R.count) (hk : k < R.count)
    (first : R.Precedes rank j k) (jReleased : R.release j ≤ s) (kReleased : R.release k ≤ s)
    (earlier : s ≤ t) : R.cost j s + R.cost k t ≤ R.cost k s + R.cost j t := by
  rcases suits with ⟨rfl, overdue⟩ | ⟨rfl, equal⟩
  · have heavier : R.weight k ≤ R.weight j := by simp only [Precedes, byWeight] at first; omega
    have grows (job) (h : R.due job ≤ s) :
        R.cost job t = R.cost job s + R.weight job * (t - s) := by
      rw [cost, cost, ← Nat.mul_add]; congr 1; omega
    rw [grows j (Nat.le_trans (overdue j hj) jReleased),
      grows k (Nat.le_trans (overdue k hk) kReleased)]
    have := Nat.mul_le_mul_right (t - s) heavier
    omega
  · simp only [cost, equal j hj k hk, ← Nat.mul_add]
    exact Nat.mul_le_mul_left _ (by simp only [Precedes, byDueDate] at first; omega)

theorem canonicalForm_totalCharge (suits : R.Suits rank) (h : R.Solution whole grains) :
    R.totalCharge whole (R.canonicalForm rank grains) ≤ R.totalCharge whole grains := by
  have blocking (job) : ∑ a ∈ R.canonicalForm rank grains, R.blockingCost job a =
      ∑ a ∈ grains, R.blockingCost job a :=
    total_canonicalForm h fun i t =>
      if R.level job < i ∧ t ≤ R.release job ∧ R.release job < t + R.beta ^ i
      then R.cost job (t + R.beta ^ i + R.size job) - R.leastCost job else 0
  simp only [totalCharge, charge, total_add, blocking, Nat.add_le_add_iff_right]
  rw [total_ownCost h.allowed, total_ownCost (canonicalForm_solution h).allowed]
  refine total_le_by_level fun level => (canonicalForm_matches h level).2 _ ?_
  intro j hj k hk first s t jReleased kReleased earlier
  obtain ⟨a, ha, rfl⟩ := mem_map.1 hj
  obtain ⟨b, hb, rfl⟩ := mem_map.1 hk
  rw [mem_ofLevel] at ha hb
  simp only [stop, size_congr (ha.2.trans hb.2.symm)]
  exact suits.exchange (h.allowed a ha.1).1 (h.allowed b hb.1).1 first
    (by omega) (by omega) (by omega)

end Minsum.Paper.Rounded
