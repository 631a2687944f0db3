import Paper.Proofs.Levels

/-! # Handing out one class's mass by priority -/

namespace Minsum.Paper.Rounded
open List
variable {R : Rounded} {rank : Nat → Int} {starts waiting : List Nat} {grains : List Slot}

theorem mem_refill {a : Slot} (member : a ∈ R.refill starts waiting) :
    a.start ∈ starts ∧ a.job ∈ waiting ∧ R.release a.job ≤ a.start := by
  fun_induction refill R starts waiting with
  | case1 => simp at member
  | case2 start later waiting job found ih =>
    have := find?_some found
    have := mem_of_find?_eq_some found
    grind [mem_of_mem_erase]
  | case3 => grind

theorem found_precedes {start job other : Nat} (sorted : waiting.Pairwise (R.Precedes rank))
    (found : waiting.find? (R.release · ≤ start) = some job) (member : other ∈ waiting)
    (released : R.release other ≤ start) : R.Precedes rank job other := by
  obtain ⟨_, front, back, rfl, unreleased⟩ := find?_eq_some_iff_append.1 found
  rcases mem_append.1 member with h | h
  · have := unreleased other h; grind
  · rcases mem_cons.1 h with rfl | h
    · simp [Precedes]
    · exact rel_of_pairwise_cons (pairwise_append.1 sorted).2.1 h

theorem refill_pairwise (inOrder : starts.Pairwise (· ≤ ·))
    (sorted : waiting.Pairwise (R.Precedes rank)) :
    (R.refill starts waiting).Pairwise fun a b =>
      a.start ≤ b.start ∧ (R.release b.job ≤ a.start → R.Precedes rank a.job b.job) := by
  fun_induction refill R starts waiting with
  | case1 => simp
  | case2 start later waiting job found ih =>
    refine .cons (fun b member => ?_) (ih inOrder.tail (sorted.sublist erase_sublist))
    obtain ⟨isLater, waits, _⟩ := mem_refill member
    exact ⟨rel_of_pairwise_cons inOrder isLater,
      found_precedes sorted found (mem_of_mem_erase waits)⟩
  | case3 _ _ _ _ ih => exact ih inOrder.tail sorted

theorem refill_laminar (inOrder : starts.Pairwise (· ≤ ·))
    (sorted : waiting.Pairwise (R.Precedes rank)) : R.Laminar rank (R.refill starts waiting) := by
  have pairs := refill_pairwise inOrder sorted
  have interruptions : ∀ j k, [k, j, k] <+ (R.refill starts waiting).map (·.job) →
      R.Precedes rank j k := by
    intro j k h
    obtain ⟨three, sub, jobs⟩ := sublist_map_iff.1 h
    match three, jobs with
    | _ :: _ :: _ :: _ :: _, jobs => simp at jobs
    | [a, b, c], jobs =>
      have released := (mem_refill (sub.subset mem_cons_self)).2.2
      have ab := rel_of_pairwise_cons (pairs.sublist sub) (a' := b) (by simp)
      have bc := rel_of_pairwise_cons (pairs.sublist sub).tail (a' := c) (by simp)
      simp only [map_cons, map_nil, cons.injEq] at jobs
      grind
  refine ⟨pairs.imp (·.1), pairs.imp (·.2), interruptions, fun j k h => ?_⟩
  have := interruptions j k (.trans (by simp) h)
  have := interruptions k j (.trans (by simp) h)
  omega

/-- Of two released jobs, it costs no more to give the earlier slot to the one that precedes. -/
def Rewards (R : Rounded) (rank : Nat → Int) (jobs : List Nat) (f : Slot → Nat) : Prop :=
  ∀ j ∈ jobs, ∀ k ∈ jobs, R.Precedes rank j k → ∀ s t, R.release j ≤ s → R.release k ≤ s → s ≤ t →
    f ⟨j, s⟩ + f ⟨k, t⟩ ≤ f ⟨k, s⟩ + f ⟨j, t⟩

/-- The grains match these starts with these jobs, and none comes before its release. -/
structure Matches (R : Rounded) (starts jobs : List Nat) (grains : List Slot) : Prop where
  starts : grains.map (·.start) ~ starts
  jobs : grains.map (·.job) ~ jobs
  released : ∀ grain ∈ grains, R.release grain.job ≤ grain.start

/-- One exchange gives the first start to the job that `refill` chooses. -/
theorem Matches.exchange {start : Nat} {later : List Nat}
    (h : R.Matches (start :: later) waiting grains) (first : ∀ t ∈ later, start ≤ t)
    (sorted : waiting.Pairwise (R.Precedes rank)) :
    ∃ job rest, waiting.find? (R.release · ≤ start) = some job ∧
      R.Matches later (waiting.erase job) rest ∧
      ∀ f, R.Rewards rank waiting f → f ⟨job, start⟩ + total rest f ≤ total grains f := by
  obtain ⟨⟨k, _⟩, member, rfl⟩ := mem_map.1 (h.starts.mem_iff.2 mem_cons_self)
  have kWaits : k ∈ waiting := h.jobs.mem_iff.1 (mem_map_of_mem member)
  have kReleased := h.released _ member
  dsimp only at *
  rename_i s
  obtain ⟨j, found⟩ := Option.isSome_iff_exists.1
    (find?_isSome (p := (R.release · ≤ s)).2 ⟨k, kWaits, by simpa⟩)
  have jWaits := mem_of_find?_eq_some found
  have jReleased : R.release j ≤ s := by simpa using find?_some found
  obtain ⟨others, split⟩ : ∃ others, grains ~ ⟨k, s⟩ :: others := ⟨_, perm_cons_erase member⟩
  have starts : others.map (·.start) ~ later := ((split.map _).symm.trans h.starts).cons_inv
  have jobs : k :: others.map (·.job) ~ j :: waiting.erase j :=
    ((split.map _).symm.trans h.jobs).trans (perm_cons_erase jWaits)
  have released := fun a (ha : a ∈ others) => h.released a (split.mem_iff.2 (.tail _ ha))
  by_cases same : j = k
  · subst same
    exact ⟨j, others, found, ⟨starts, jobs.cons_inv, released⟩,
      fun f _ => by simp [total_perm split]⟩
  obtain ⟨⟨j, t⟩, moved, rfl⟩ :=
    mem_map.1 ((mem_cons.1 (jobs.mem_iff.2 mem_cons_self)).resolve_left same)
  obtain ⟨rest, split'⟩ : ∃ rest, others ~ ⟨j, t⟩ :: rest := ⟨_, perm_cons_erase moved⟩
  have isLater : s ≤ t := first t (starts.mem_iff.1 (mem_map_of_mem moved))
  refine ⟨j, ⟨k, t⟩ :: rest, found, ⟨(split'.map (·.start)).symm.trans starts, ?_, ?_⟩,
    fun f rewards => ?_⟩
  · exact ((Perm.swap ..).trans (((split'.map (·.job)).symm.cons k).trans jobs)).cons_inv
  · exact forall_mem_cons.2
      ⟨Nat.le_trans kReleased isLater, fun a ha => released a (split'.mem_iff.2 (.tail _ ha))⟩
  · have := rewards j jWaits k kWaits (found_precedes sorted found kWaits kReleased) s t
      jReleased kReleased isLater
    simp only [total_perm split, total_perm split', total_cons]; omega

/-- If any matching exists then `refill` finds one, and it is the cheapest. -/
theorem Matches.refill (h : R.Matches starts waiting grains) (inOrder : starts.Pairwise (· ≤ ·))
    (sorted : waiting.Pairwise (R.Precedes rank)) :
    R.Matches starts waiting (R.refill starts waiting) ∧
      ∀ f, R.Rewards rank waiting f → total (R.refill starts waiting) f ≤ total grains f := by
  induction starts generalizing waiting grains with
  | nil =>
    obtain rfl : grains = [] := by simpa using h.starts
    exact ⟨h, fun _ _ => Nat.le_refl _⟩
  | cons start later ih =>
    obtain ⟨job, rest, found, matched, cheaper⟩ := h.exchange (pairwise_cons.1 inOrder).1 sorted
    obtain ⟨matched, cheapest⟩ := ih matched inOrder.tail (sorted.sublist erase_sublist)
    refine ⟨⟨?_, ?_, fun _ member => (mem_refill member).2.2⟩, fun f rewards => ?_⟩ <;>
      simp only [Rounded.refill, found]
    · exact matched.starts.cons _
    · exact (matched.jobs.cons _).trans (perm_cons_erase (mem_of_find?_eq_some found)).symm
    · have := cheaper f rewards
      have := cheapest f fun j hj k hk => rewards j (mem_of_mem_erase hj) k (mem_of_mem_erase hk)
      simp only [total_cons]; omega

end Minsum.Paper.Rounded
