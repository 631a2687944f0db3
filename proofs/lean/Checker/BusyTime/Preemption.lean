import Checker.Problem

/-!
# Preemptive schedules

Cut each job into *slices* of one tick. A slice pays its job's density times its moment, which is
the middle of its tick. It is never wrong to run a densest released slice first.
-/

namespace Minsum.BusyTime

/-- The weight per tick. -/
def density (task : Task) : Rat := task.weight / task.duration

theorem density_nonneg (task : Task) : 0 ≤ density task := by
  by_cases empty : task.duration = 0
  · simp [density, empty, Rat.div_def]
  · exact Rat.mul_nonneg Rat.natCast_nonneg
      (Rat.le_of_lt (Rat.inv_pos.2 (Rat.natCast_pos.2 (Nat.pos_of_ne_zero empty))))

/-- Twice what slices pay at these ticks. -/
def paid (placed : List (Task × Nat)) : Rat :=
  (placed.map fun (task, tick) => density task * (2 * tick + 1)).sum

theorem sum_perm {a b : List Rat} (h : a.Perm b) : a.sum = b.sum := by
  induction h <;> grind

/-- These slices have a schedule from `now` on that pays at most `most`. -/
def Fits (slices : List Task) (now : Nat) (most : Rat) : Prop :=
  ∃ placed : List (Task × Nat), (placed.map (·.1)).Perm slices ∧ (placed.map (·.2)).Nodup ∧
    (∀ slice ∈ placed, now ≤ slice.2 ∧ slice.1.release ≤ slice.2) ∧ paid placed ≤ most

variable {slices others : List Task} {task : Task} {now : Nat} {most : Rat}

theorem Fits.perm (fits : Fits slices now most) (same : slices.Perm others) :
    Fits others now most :=
  fits.imp fun _ h => ⟨h.1.trans same, h.2⟩

theorem Fits.mono {more : Rat} (fits : Fits slices now most) (le : most ≤ more) :
    Fits slices now more :=
  fits.imp fun _ h => ⟨h.1, h.2.1, h.2.2.1, Rat.le_trans h.2.2.2 le⟩

theorem Fits.nonneg : Fits [] now most → 0 ≤ most
  | ⟨placed, same, _, _, cheap⟩ => by simp_all [paid]

theorem Fits.wait {time : Nat} (fits : Fits slices now most)
    (unreleased : ∀ task ∈ slices, time ≤ task.release) :
    Fits slices time most := by
  obtain ⟨placed, same, once, ready, cheap⟩ := fits
  refine ⟨placed, same, once, fun slice mem => ⟨?_, (ready slice mem).2⟩, cheap⟩
  exact Nat.le_trans (unreleased _ (same.subset (List.mem_map_of_mem mem))) (ready slice mem).2

private theorem exists_front {α : Type} {a : α} {items : List α} (mem : a ∈ items) :
    ∃ rest, items.Perm (a :: rest) := by
  obtain ⟨front, back, rfl⟩ := List.append_of_mem mem
  exact ⟨_, List.perm_middle⟩

/-- Whichever slice ran now takes the place of the densest one. -/
theorem Fits.tick (fits : Fits (task :: slices) now most)
    (densest : ∀ other ∈ slices, other.release ≤ now → density other ≤ density task) :
    Fits slices (now + 1) (most - density task * (2 * now + 1)) := by
  obtain ⟨placed, same, once, ready, cheap⟩ := fits
  obtain ⟨⟨_, time⟩, mem, rfl⟩ := List.mem_map.1 (same.mem_iff.2 List.mem_cons_self)
  rename_i task
  obtain ⟨rest, front⟩ := exists_front mem
  have late : (now : Rat) ≤ time := Rat.natCast_le_natCast.2 (ready _ mem).1
  by_cases taken : ∃ other, (other, now) ∈ rest
  · obtain ⟨other, taken⟩ := taken
    obtain ⟨rest, second⟩ := exists_front taken
    replace front := front.trans (second.cons _)
    replace same := ((front.map _).symm.trans same).cons_inv
    rw [(front.map _).nodup_iff] at once
    simp only [front.mem_iff, List.forall_mem_cons] at ready
    rw [paid, sum_perm (front.map _)] at cheap
    have := Rat.mul_nonneg (a := density task - density other) (b := time - now)
      (by have := densest other (same.subset (.head _)) ready.2.1.2; grind only) (by grind only)
    clear densest front second taken mem
    refine ⟨(other, time) :: rest, same, by grind, by grind, ?_⟩
    simp only [paid, List.map_cons, List.sum_cons] at cheap ⊢
    grind only
  · rw [(front.map _).nodup_iff] at once
    rw [paid, sum_perm (front.map _)] at cheap
    have := Rat.mul_le_mul_of_nonneg_left late (density_nonneg task)
    refine ⟨rest, ((front.map _).symm.trans same).cons_inv, once.of_cons,
      fun ⟨other, tick⟩ mem => ?_, ?_⟩
    · have := ready _ (front.mem_iff.2 (.tail _ mem))
      have : tick ≠ now := fun same => taken ⟨other, same ▸ mem⟩
      simp only at *; omega
    · simp only [paid, List.map_cons, List.sum_cons] at cheap ⊢
      grind only

theorem Fits.run {length : Nat} (fits : Fits (List.replicate length task ++ slices) now most)
    (densest : ∀ other ∈ slices, other.release < now + length → density other ≤ density task) :
    Fits slices (now + length) (most - density task * (length * (2 * now + length) : Nat)) := by
  induction length generalizing now most with
  | zero => simpa [Rat.sub_eq_add_neg, Rat.add_zero] using fits
  | succ length ih =>
    have := ih (Fits.tick fits (by grind)) (by grind)
    rw [Nat.add_right_comm] at this
    refine this.mono ?_
    simp only [Rat.natCast_mul, Rat.natCast_add]
    grind only

/-- A job's slices in a row. -/
def inRow (task : Task) (start length : Nat) : List (Task × Nat) :=
  (List.range' start length).map (task, ·)

theorem paid_inRow (task : Task) (start length : Nat) :
    paid (inRow task start length) = density task * (length * (2 * start + length)) := by
  induction length generalizing start with
  | zero => simp [paid, inRow]
  | succ length ih =>
    have := ih (start + 1)
    simp only [paid, inRow, List.range'_succ, List.map_cons, List.sum_cons,
      Rat.natCast_add] at this ⊢
    grind only

theorem fits_of_valid {p : Problem} {start : Nat → Nat} (valid : p.Valid start)
    (plain : p.isBroadcast = false) :
    Fits (p.jobs.flatMap fun job => List.replicate (p.duration job) (p.task job)) 0
      (p.jobs.map fun job => paid (inRow (p.task job) (start job) (p.duration job))).sum := by
  refine ⟨p.jobs.flatMap fun job => inRow (p.task job) (start job) (p.duration job), ?_, ?_, ?_, ?_⟩
  · simp [List.map_flatMap, inRow, Function.comp_def, List.map_const']
  · simp only [List.map_flatMap, inRow, List.map_map, Function.comp_def, List.map_id']
    refine List.pairwise_flatMap.2 ⟨fun _ _ => List.nodup_range', p.jobs_nodup.imp_of_mem ?_⟩
    intro a b ha hb differ
    have := valid.no_overlap a (p.mem_jobs.1 ha) b (p.mem_jobs.1 hb) differ
    simp only [List.mem_range'_1]
    grind
  · have := valid.released
    simp only [List.mem_flatMap, inRow, List.mem_map, List.mem_range'_1]
    grind
  · generalize p.jobs = jobs
    induction jobs <;> simp_all [paid, List.sum_append, Rat.add_le_add_left]

end Minsum.BusyTime
