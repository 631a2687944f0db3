import Checker.Basic.Scaling
import Checker.Instances
import Checker.Workshop.Breaks

/-!
# Rounding a time down to a tick

If breaks start and end on ticks, then rounding a clock time down rounds its working time down. So a
stretch that holds some whole ticks of working time still holds them when both ends are rounded.
-/

namespace Minsum

variable {breaks : List (Rat × Rat)} {a b c : Rat}

private theorem workingTime_of_le (h : b ≤ a) : workingTime breaks a b = 0 := by
  unfold workingTime; rw [if_pos h]

private theorem workingTime_cons (period : Rat × Rat) : workingTime (period :: breaks) a b =
    workingTime breaks a (min b period.1) + workingTime breaks (max a period.2) b := by
  rw [workingTime]
  split
  · rw [workingTime_of_le (by grind), workingTime_of_le (by grind)]; grind
  · rfl

theorem workingTime_add (first : a ≤ b) (second : b ≤ c) :
    workingTime breaks a c = workingTime breaks a b + workingTime breaks b c := by
  induction breaks generalizing a b c with
  | nil => rw [workingTime_nil first, workingTime_nil second, workingTime_nil (by grind)]; grind
  | cons period rest ih =>
    have empty := @workingTime_of_le rest
    have front : workingTime rest a (min c period.1) =
        workingTime rest a (min b period.1) + workingTime rest b (min c period.1) := by
      by_cases h : b ≤ period.1
      · rw [ih first (by grind), show min b period.1 = b by grind]
      · rw [empty (a := b) (by grind), show min b period.1 = min c period.1 by grind, Rat.add_zero]
    have back : workingTime rest (max a period.2) c =
        workingTime rest (max a period.2) b + workingTime rest (max b period.2) c := by
      by_cases h : period.2 ≤ b
      · rw [ih (b := b) (by grind) second, show max b period.2 = b by grind]
      · rw [empty (b := b) (by grind), show max b period.2 = max a period.2 by grind, Rat.zero_add]
    simp only [workingTime_cons, front, back]
    grind only

private theorem workingTime_free (forward : ∀ period ∈ breaks, period.1 ≤ period.2) (h : a < b)
    (free : ∀ period ∈ breaks, b ≤ period.1 ∨ period.2 ≤ a) : workingTime breaks a b = b - a := by
  induction breaks with
  | nil => exact workingTime_nil (Rat.le_of_lt h)
  | cons period rest ih =>
    rw [List.forall_mem_cons] at forward free
    have whole := ih forward.2 free.2
    obtain ⟨forward, -⟩ := forward
    rw [workingTime_cons]
    clear ih
    obtain ⟨later | earlier, -⟩ := free
    · rw [show min b period.1 = b by grind, whole, workingTime_of_le (by grind), Rat.add_zero]
    · rw [show max a period.2 = a by grind, whole, workingTime_of_le (by grind), Rat.zero_add]

private theorem workingTime_covered {period : Rat × Rat} (mem : period ∈ breaks)
    (begun : period.1 ≤ a) (lasts : b ≤ period.2) : workingTime breaks a b = 0 := by
  induction mem generalizing a b with
  | head =>
    rw [workingTime_cons, workingTime_of_le (by grind), workingTime_of_le (by grind), Rat.add_zero]
  | tail _ _ ih => rw [workingTime_cons, ih begun (by grind), ih (by grind) lasts, Rat.add_zero]

/-- There are `rate` ticks to a unit of time, and `ticks` counts them exactly for the breaks. -/
structure OnTicks (breaks : List (Rat × Rat)) (rate : Rat) (ticks : Rat → Nat) : Prop where
  rate_pos : 0 < rate
  forward : ∀ period ∈ breaks, period.1 ≤ period.2
  exact : ∀ period ∈ breaks, ticks period.1 = period.1 * rate ∧ ticks period.2 = period.2 * rate

def inTicks (breaks : List (Rat × Rat)) (ticks : Rat → Nat) : List (Nat × Nat) :=
  breaks.map fun period => (ticks period.1, ticks period.2)

theorem lt_whole_add_one (value : Rat) : value < whole value + 1 :=
  Rat.not_le.1 fun h => Nat.not_succ_le_self _ (le_whole (by simpa using h))

theorem whole_eq {n : Nat} {value : Rat} (low : n ≤ value) (high : value < n + 1) :
    whole value = n := by
  have := whole_le (Rat.le_trans Rat.natCast_nonneg low)
  have : whole value < n + 1 := Rat.natCast_lt_natCast.1 (by rw [Rat.natCast_add]; grind)
  have := le_whole low
  omega

theorem whole_natCast (n : Nat) : whole n = n := whole_eq Rat.le_refl (by grind only)

theorem whole_add {n : Nat} {value : Rat} (nonneg : 0 ≤ value) :
    whole (value + n) = whole value + n := by
  have := whole_le nonneg
  have := lt_whole_add_one value
  exact whole_eq (by rw [Rat.natCast_add]; grind) (by rw [Rat.natCast_add]; grind)

theorem whole_mono (nonneg : 0 ≤ a) (h : a ≤ b) : whole a ≤ whole b :=
  le_whole (Rat.le_trans (whole_le nonneg) h)

namespace OnTicks

variable {rate : Rat} {ticks : Rat → Nat} (on : OnTicks breaks rate ticks)
include on

theorem le_iff : a * rate ≤ b * rate ↔ a ≤ b := by
  simp only [← Rat.not_lt, Rat.mul_lt_mul_right on.rate_pos]

theorem nonneg (h : 0 ≤ a) : 0 ≤ a * rate := by simpa using on.le_iff.2 h

/-- Within one tick the machine either stands or works. -/
private theorem within {n : Nat} (start : a * rate = n) (h : a ≤ b) (short : b * rate ≤ n + 1) :
    workingTime breaks a b = if Breaks.Covers (inTicks breaks ticks) n then 0 else b - a := by
  have cast {m : Nat} : n < m ↔ (n : Rat) + 1 ≤ m := by
    rw [← Nat.add_one_le_iff, ← Rat.natCast_le_natCast]; simp
  split
  · obtain ⟨_, listed, begun, lasts⟩ := ‹Breaks.Covers _ n›
    obtain ⟨period, mem, rfl⟩ := List.mem_map.1 listed
    rw [← Rat.natCast_le_natCast, (on.exact period mem).1, ← start] at begun
    rw [cast, (on.exact period mem).2] at lasts
    exact workingTime_covered mem (on.le_iff.1 begun) (on.le_iff.1 (Rat.le_trans short lasts))
  · rename_i free
    by_cases empty : b ≤ a
    · rw [workingTime_of_le empty]; grind only
    refine workingTime_free on.forward (Rat.not_le.1 empty) fun period mem => ?_
    have apart : n < ticks period.1 ∨ ticks period.2 ≤ n :=
      Decidable.by_contra fun h => free ⟨_, List.mem_map_of_mem mem, by simp only; omega⟩
    rw [cast, ← Rat.natCast_le_natCast, (on.exact period mem).1, (on.exact period mem).2] at apart
    exact apart.imp (fun h => on.le_iff.1 (Rat.le_trans short h)) fun h => on.le_iff.1 (start ▸ h)

private theorem count_eq (n : Nat) :
    workingTime breaks 0 (n / rate) * rate = Breaks.count (inTicks breaks ticks) n := by
  have back (x : Rat) : x / rate * rate = x := Rat.div_mul_cancel (Rat.ne_of_gt on.rate_pos)
  induction n with
  | zero => simp [workingTime_of_le, Breaks.count, Rat.div_def]
  | succ n ih =>
    have step : n / rate ≤ (n + 1 : Nat) / rate :=
      on.le_iff.1 (by rw [back, back]; exact_mod_cast n.le_succ)
    rw [workingTime_add (on.le_iff.1 (by simpa [back] using Rat.natCast_nonneg)) step, Rat.add_mul,
      ih, on.within (back n) step (by simp [back]), Breaks.count]
    split
    · simp [Rat.add_zero]
    · simp only [Rat.sub_eq_add_neg, Rat.add_mul, Rat.neg_mul, back, Rat.natCast_add]; grind only

theorem worked_whole (nonneg : 0 ≤ a) :
    (Breaks.calendar (inTicks breaks ticks)).worked (whole (a * rate)) =
      whole (workingTime breaks 0 a * rate) := by
  have low := whole_le (on.nonneg nonneg)
  have high := lt_whole_add_one (a * rate)
  generalize whole (a * rate) = n at *
  have back : n / rate * rate = n := Rat.div_mul_cancel (Rat.ne_of_gt on.rate_pos)
  have step : n / rate ≤ a := on.le_iff.1 (by rwa [back])
  rw [workingTime_add (on.le_iff.1 (by simpa [back] using Rat.natCast_nonneg)) step, Rat.add_mul,
    on.count_eq, on.within back step (Rat.le_of_lt high)]
  refine (Breaks.lookUp_eq ..).trans ?_
  split
  · exact (whole_eq (by grind only) (by grind only)).symm
  · rw [show (a - n / rate) * rate = a * rate - n by grind only]
    clear back step
    exact (whole_eq (by grind only) (by grind only)).symm

/-- A stretch that holds `n` ticks of working time still does when its ends are rounded down. -/
theorem worked_add_le
    {n : Nat} (nonneg : 0 ≤ a) (h : a ≤ b) (holds : n ≤ workingTime breaks a b * rate) :
    (Breaks.calendar (inTicks breaks ticks)).worked (whole (a * rate)) + n ≤
      (Breaks.calendar (inTicks breaks ticks)).worked (whole (b * rate)) := by
  have before := on.nonneg (workingTime_nonneg breaks 0 a)
  rw [on.worked_whole nonneg, on.worked_whole (Rat.le_trans nonneg h), workingTime_add nonneg h,
    Rat.add_mul]
  exact le_whole (by have := whole_le before; rw [Rat.natCast_add]; grind only)

end OnTicks

end Minsum
