import Paper.Proofs.Levels

/-! # Lemma 8: FIT -/

namespace Minsum.Paper.Rounded
open List
variable {R : Rounded} {pseudo : List Slot} {m a b : Slot}

/-- The shrunk sizes of the slots inside an interval. -/
def shrunkVolume (R : Rounded) (pseudo : List Slot) (low high : Nat) : Nat :=
  ∑ a ∈ pseudo, if R.Within low high a then R.shrunk a.job else 0

theorem shrunkVolume_slot (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) (member : a ∈ pseudo) :
    R.shrunkVolume pseudo a.start (R.stop a) ≤ R.scale * R.size a.job := by
  have shrinks : R.shrunkVolume pseudo a.start (R.stop a) =
      (R.beta - 1) * R.volume pseudo a.start (R.stop a) := by
    rw [volume, ← total_mul]; exact total_congr fun b _ => by split <;> rfl
  have limit := Nat.mul_le_mul_left (R.beta - 1) (h.volume_le _ _ (h.allowed a member).2.1)
  have := Nat.mul_div_le (R.beta ^ (R.level a.job + 1) - 1) (R.beta - 1)
  rw [shrinks, show R.scale = (R.beta - 1) + R.beta by unfold scale; omega, Nat.add_mul]
  rw [Nat.mul_add] at limit
  have := Nat.pow_succ' (m := R.beta) (n := R.level a.job)
  simp only [stop, size, Nat.succ_eq_add_one] at *; omega

theorem exists_largest {l : List Slot} (nonempty : l ≠ []) (f : Slot → Nat) :
    ∃ a ∈ l, ∀ b ∈ l, f b ≤ f a := by
  obtain ⟨member, largest⟩ := (max_eq_iff (l := l.map f) (by simpa)).1 rfl
  obtain ⟨a, member, value⟩ := mem_map.1 member
  exact ⟨a, member, fun b hb => value ▸ largest _ (mem_map_of_mem hb)⟩

/--
Once shrunk, the slots inside any interval fit into it, whether it is aligned or not. No slot
crosses an end of the largest one, so the interval splits into that slot and two shorter intervals.
-/
theorem shrunkVolume_le (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) {low high : Nat}
    (forward : low ≤ high) : R.scale * low + R.shrunkVolume pseudo low high ≤ R.scale * high := by
  by_cases empty : pseudo.filter (R.Within low high ·) = []
  · rw [shrunkVolume, total_zero fun a member =>
      if_neg (by simpa using filter_eq_nil_iff.1 empty a member)]
    exact Nat.mul_le_mul_left _ forward
  obtain ⟨a, member, largest⟩ := exists_largest empty (R.size ·.job)
  simp only [mem_filter, decide_eq_true_eq] at member largest
  have := start_lt_stop hβ a
  have ⟨afterLow, beforeHigh⟩ := member.2
  have left := shrunkVolume_le hβ h afterLow
  have right := shrunkVolume_le hβ h beforeHigh
  have middle := shrunkVolume_slot hβ h member.1
  have split : R.shrunkVolume pseudo low high ≤ R.shrunkVolume pseudo low a.start +
      R.shrunkVolume pseudo a.start (R.stop a) + R.shrunkVolume pseudo (R.stop a) high := by
    simp only [shrunkVolume, ← total_add]
    refine total_le fun b hb => ?_
    split
    · have := nests hβ (h.allowed b hb) (h.allowed a member.1) (largest b ⟨hb, ‹_›⟩)
      grind
    · omega
  have : R.scale * R.stop a = _ := Nat.mul_add ..
  omega
termination_by high - low
decreasing_by all_goals omega

theorem maximalOver_largest (hβ : 2 ≤ R.beta) (pseudo : List Slot) (a : Slot) :
    let m := R.maximalOver pseudo a
    m ∈ a :: pseudo ∧ R.Covers m a.start ∧
      ∀ b ∈ pseudo, R.Covers b a.start → R.size b.job ≤ R.size m.job := by
  induction pseudo with
  | nil => simpa [maximalOver, Covers] using start_lt_stop hβ a
  | cons b others ih => simp only [maximalOver, foldr_cons] at *; grind

theorem maximalOver_maximal (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) (member : a ∈ pseudo) :
    let m := R.maximalOver pseudo a
    R.Maximal pseudo m ∧ R.Within m.start (R.stop m) a := by
  obtain ⟨hm, covers, largest⟩ := maximalOver_largest hβ pseudo a
  generalize R.maximalOver pseudo a = m at *
  have hm : m ∈ pseudo := by grind
  have := start_lt_stop hβ a
  refine ⟨⟨hm, fun b hb _ _ => ?_⟩, ?_⟩
  · have := nests hβ (h.allowed m hm) (h.allowed b hb)
    have := largest b hb
    grind
  · have := nests hβ (h.allowed a member) (h.allowed m hm) (largest a member (by grind))
    grind

theorem PseudoSchedule.eq_of_same_interval (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo)
    (ha : a ∈ pseudo) (hb : b ∈ pseudo) (size : R.size a.job = R.size b.job)
    (start : a.start = b.start) : a = b :=
  h.unshared a ha b hb ((Nat.pow_right_inj hβ).1 size) start

theorem Maximal.disjoint (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) (ha : R.Maximal pseudo a)
    (hb : R.Maximal pseudo b) : a = b ∨ R.stop a ≤ b.start ∨ R.stop b ≤ a.start := by
  have := ha.2 b hb.1
  have := hb.2 a ha.1
  have := nests hβ (h.allowed a ha.1) (h.allowed b hb.1)
  have := h.eq_of_same_interval hβ ha.1 hb.1
  grind [stop]

theorem maximalOver_eq (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) (hm : R.Maximal pseudo m)
    (member : a ∈ pseudo) (under : R.Within m.start (R.stop m) a) : R.maximalOver pseudo a = m := by
  obtain ⟨maximal, within⟩ := maximalOver_maximal hβ h member
  have := maximal.disjoint hβ h hm
  have := start_lt_stop hβ a
  grind

theorem runsBefore_irrefl : R.runsBefore m a a = false := by
  unfold runsBefore; cases R.role m a <;> simp

theorem runsBefore_trans {c : Slot} :
    R.runsBefore m a b → R.runsBefore m b c → R.runsBefore m a c := by
  unfold runsBefore
  cases R.role m a <;> cases R.role m b <;> cases R.role m c <;> simp <;> omega

theorem runsBefore_total (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) (ha : a ∈ pseudo)
    (hb : b ∈ pseudo) (differ : a ≠ b) : R.runsBefore m a b ∨ R.runsBefore m b a := by
  have : ¬ (R.size a.job = R.size b.job ∧ a.start = b.start) := fun same =>
    differ (h.eq_of_same_interval hβ ha hb same.1 same.2)
  have : ¬ (R.role m a = .maximal ∧ R.role m b = .maximal) := by grind [role]
  revert this
  unfold runsBefore stop
  cases R.role m a <;> cases R.role m b <;> simp <;> omega

/-- The jobs that run before `a`, and the rest, together fit into the maximal interval. -/
theorem load_split (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) (m a : Slot) :
    R.scale * m.start + R.load pseudo m (R.runsBefore m · a) +
      R.load pseudo m (!R.runsBefore m · a) ≤ R.scale * R.stop m := by
  refine Nat.le_trans ?_ (shrunkVolume_le hβ h (Nat.le_of_lt (start_lt_stop hβ m)))
  rw [Nat.add_assoc, load, load, ← total_add]
  exact Nat.add_le_add_left (total_le fun b _ => by grind) _

theorem load_add_le {fewer more : Slot → Bool} (member : a ∈ pseudo)
    (under : R.Within m.start (R.stop m) a) (left : ¬ fewer a) (taken : more a)
    (subset : ∀ b, fewer b → more b) :
    R.load pseudo m fewer + R.shrunk a.job ≤ R.load pseudo m more :=
  total_add_le member (by grind) fun b _ => by grind

theorem fitsUnder (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) (hm : R.Maximal pseudo m)
    (member : a ∈ pseudo) (under : R.Within m.start (R.stop m) a) : R.FitsUnder pseudo m a := by
  have forward := start_lt_stop hβ a
  have all := load_split hβ h m a
  have own : R.shrunk a.job ≤ R.load pseudo m (!R.runsBefore m · a) := Nat.le_trans
    (Nat.le_add_left ..) (load_add_le (fewer := fun _ => false) member under (by simp)
      (by simp [runsBefore_irrefl]) (by simp))
  -- What runs no later than an early job ends no later than it in the pseudo-schedule.
  have early (is : R.role m a = .early) : R.load pseudo m (R.runsBefore m · a) + R.shrunk a.job ≤
      R.shrunkVolume pseudo m.start (R.stop a) := by
    refine total_add_le member (by simp [runsBefore_irrefl, Within, under.1]) fun b _ => ?_
    simp only [runsBefore, is]
    cases R.role m b <;> grind
  -- What runs no earlier than a late job starts no earlier than it in the pseudo-schedule.
  have late (is : R.role m a = .late) : R.load pseudo m (!R.runsBefore m · a) ≤
      R.shrunkVolume pseudo a.start (R.stop m) := by
    refine total_le fun b _ => ?_
    simp only [runsBefore, is]
    cases R.role m b <;> grind
  have front := shrunkVolume_le hβ h (show m.start ≤ R.stop a by grind)
  have back := shrunkVolume_le hβ h (show a.start ≤ R.stop m by grind)
  constructor <;> simp only [fitStop, fitStart, maximalOver_eq hβ h hm member under] <;>
    grind [role]

theorem fit_in_order (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) (ha : a ∈ pseudo)
    (same : R.maximalOver pseudo a = R.maximalOver pseudo b)
    (before : R.runsBefore (R.maximalOver pseudo a) a b) :
    R.fitStop pseudo a ≤ R.fitStart pseudo b := by
  have under := (maximalOver_maximal hβ h ha).2
  simp only [fitStop, fitStart, ← same]
  generalize R.maximalOver pseudo a = m at *
  have ahead := load_add_le (fewer := (R.runsBefore m · a)) (more := (R.runsBefore m · b)) ha under
    (by simp [runsBefore_irrefl]) before fun c first => runsBefore_trans first before
  have behind := load_add_le (fewer := (!R.runsBefore m · b)) (more := (!R.runsBefore m · a))
    ha under (by simp [before]) (by simp [runsBefore_irrefl]) fun c => by
      have := fun first => runsBefore_trans (a := c) first before
      grind
  have lateLast : R.role m a = .late → R.role m b = .late := by
    revert before; unfold runsBefore; cases R.role m a <;> cases R.role m b <;> simp
  have := load_split hβ h m a
  have := load_split hβ h m b
  split <;> split <;> first | omega | simp_all

theorem fit_no_overlap (hβ : 2 ≤ R.beta) (h : R.PseudoSchedule pseudo) (ha : a ∈ pseudo)
    (hb : b ∈ pseudo) (differ : a ≠ b) :
    R.fitStop pseudo a ≤ R.fitStart pseudo b ∨ R.fitStop pseudo b ≤ R.fitStart pseudo a := by
  obtain ⟨aMaximal, aUnder⟩ := maximalOver_maximal hβ h ha
  obtain ⟨bMaximal, bUnder⟩ := maximalOver_maximal hβ h hb
  have aInside := (fitsUnder hβ h aMaximal ha aUnder).inside
  have bInside := (fitsUnder hβ h bMaximal hb bUnder).inside
  rcases aMaximal.disjoint hβ h bMaximal with same | apart | apart
  · exact (runsBefore_total hβ h ha hb differ).imp (fit_in_order hβ h ha same)
      fun before => fit_in_order hβ h hb same.symm (same ▸ before)
  all_goals have := Nat.mul_le_mul_left R.scale apart; omega

end Minsum.Paper.Rounded
