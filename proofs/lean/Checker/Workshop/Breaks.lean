import Checker.Workshop.Calendar

/-! # The calendar of a list of breaks, which may overlap and come in any order -/

namespace Minsum.Breaks

/-- The tick from `t` to `t + 1` lies in a break. -/
def Covers (breaks : List (Nat × Nat)) (t : Nat) : Prop :=
  ∃ period ∈ breaks, period.1 ≤ t ∧ t < period.2

instance (breaks : List (Nat × Nat)) (t : Nat) : Decidable (Covers breaks t) := by
  unfold Covers; infer_instance

/-- Working time, counted tick by tick. It is too slow to run. -/
def count (breaks : List (Nat × Nat)) : Nat → Nat
  | 0 => 0
  | t + 1 => count breaks t + if Covers breaks t then 0 else 1

/-- From `start`, by when `done` is worked, the machine stands until `resume`. Then it works. -/
structure Shift where
  start : Nat
  resume : Nat
  done : Nat
  deriving Inhabited

@[inline] def Shift.worked (shift : Shift) (t : Nat) : Nat := shift.done + (t - shift.resume)

/-- This shift, and one from the start of each break on. The breaks are sorted. -/
def Shift.andLater (shift : Shift) : List (Nat × Nat) → List Shift
  | [] => [shift]
  | (start, stop) :: rest =>
    shift :: andLater ⟨start, max start (max shift.resume stop), shift.worked start⟩ rest

def shifts (breaks : List (Nat × Nat)) : Array Shift :=
  (Shift.andLater ⟨0, 0, 0⟩ (breaks.mergeSort fun a b => a.1 ≤ b.1)).toArray

def lookUp (shifts : Array Shift) (t : Nat) : Nat :=
  let place := bisect (fun place => t < (shifts.getD (place + 1) default).start) 0 (shifts.size - 1)
  (shifts.getD place default).worked t

variable {breaks rest : List (Nat × Nat)} {shift : Shift}

/-- The shift is true of `breaks`, of which `rest` are still to come. -/
private structure Agrees (breaks : List (Nat × Nat)) (shift : Shift) (rest : List (Nat × Nat)) :
    Prop where
  forward : shift.start ≤ shift.resume
  done : count breaks shift.start = shift.done
  covers : ∀ t, shift.start ≤ t → (Covers breaks t ↔ t < shift.resume ∨ Covers rest t)
  later : ∀ period ∈ rest, shift.start ≤ period.1
  sorted : rest.Pairwise fun a b => a.1 ≤ b.1

private theorem Agrees.count_eq (agrees : Agrees breaks shift rest)
    {t : Nat} (begun : shift.start ≤ t) (before : ∀ period ∈ rest, t ≤ period.1) :
    count breaks t = shift.worked t := by
  induction begun with
  | refl => simp [agrees.done, Shift.worked, Nat.sub_eq_zero_of_le agrees.forward]
  | @step t begun ih =>
    have free : ¬ Covers rest t := fun ⟨period, mem, h⟩ => by have := before period mem; omega
    simp only [count, ih fun period mem => Nat.le_of_succ_le (before period mem),
      agrees.covers t begun, free, or_false, Shift.worked]
    split <;> omega

private theorem andLater_head : (shift.andLater rest).getD 0 default = shift := by
  cases rest <;> rfl

private theorem andLater_length : (shift.andLater rest).length = rest.length + 1 := by
  fun_induction Shift.andLater <;> simp [*]

private theorem Agrees.andLater (agrees : Agrees breaks shift rest) {place t : Nat}
    (inside : place ≤ rest.length) (begun : ((shift.andLater rest).getD place default).start ≤ t)
    (before : place < rest.length → t < ((shift.andLater rest).getD (place + 1) default).start) :
    count breaks t = ((shift.andLater rest).getD place default).worked t := by
  fun_induction Shift.andLater generalizing place with
  | case1 shift =>
    obtain rfl : place = 0 := by simpa using inside
    exact agrees.count_eq begun nofun
  | case2 shift start stop rest ih =>
    obtain ⟨isFirst, sorted⟩ := List.pairwise_cons.1 agrees.sorted
    have later := agrees.later _ List.mem_cons_self
    cases place with
    | zero =>
      rw [List.getD_cons_succ, andLater_head] at before
      exact agrees.count_eq begun (by grind)
    | succ place =>
      refine ih
        ⟨Nat.le_max_left .., agrees.count_eq later (by grind), fun t h => ?_, isFirst, sorted⟩
        (by simpa using inside) begun fun h => before (by simpa)
      rw [agrees.covers t (Nat.le_trans later h)]
      simp only [Covers, List.mem_cons, exists_eq_or_imp, ← or_assoc] at h ⊢
      exact or_congr_left (by omega)

theorem lookUp_eq (breaks : List (Nat × Nat)) (t : Nat) :
    lookUp (shifts breaks) t = count breaks t := by
  have agrees : Agrees breaks ⟨0, 0, 0⟩ (breaks.mergeSort fun a b => a.1 ≤ b.1) :=
    ⟨Nat.le_refl _, rfl, by simp [Covers], by simp, by
      simpa using List.pairwise_mergeSort (le := fun a b => a.1 ≤ b.1) (by grind) (by grind) breaks⟩
  have found := bisect_spec (fun place => t < ((shifts breaks).getD (place + 1) default).start)
    (Nat.zero_le ((shifts breaks).size - 1))
  simp only [lookUp] at found ⊢
  generalize bisect _ _ _ = place at *
  simp only [shifts, Array.getD_eq_getD_getElem?, List.getElem?_toArray,
    ← List.getD_eq_getElem?_getD, List.size_toArray, andLater_length, decide_eq_true_eq,
    decide_eq_false_iff_not] at found ⊢
  refine (agrees.andLater found.2.1 ?_ found.2.2.2).symm
  cases place with
  | zero => rw [andLater_head]; exact Nat.zero_le _
  | succ place => exact Nat.not_lt.1 (found.2.2.1 (by omega))

def calendar (breaks : List (Nat × Nat)) : Calendar where
  worked := lookUp (shifts breaks)
  last := maxOver breaks (·.2)
  worked_zero := lookUp_eq ..
  worked_succ t := by simp only [lookUp_eq, count]; split <;> omega
  le_worked t := by
    rw [lookUp_eq]
    induction t with
    | zero => omega
    | succ t ih =>
      rw [count]
      split
      · obtain ⟨period, mem, h⟩ := ‹Covers breaks t›
        have := le_maxOver (·.2) mem
        omega
      · omega

end Minsum.Breaks
