import Checker.Basic.Sums

/-! # From rational numbers to whole ones -/

namespace Minsum

def commonDenominator (values : List Rat) : Nat :=
  values.foldl (fun scale value => if scale % value.den = 0 then scale else scale.lcm value.den) 1

theorem commonDenominator_spec (values : List Rat) :
    0 < commonDenominator values ∧ ∀ value ∈ values, value.den ∣ commonDenominator values := by
  suffices ∀ first, 0 < first → ∀ scale, scale = values.foldl
      (fun scale value => if scale % value.den = 0 then scale else scale.lcm value.den) first →
      0 < scale ∧ first ∣ scale ∧ ∀ value ∈ values, value.den ∣ scale from
    (this 1 (by omega) _ rfl).imp_right (·.2)
  induction values with
  | nil => simp
  | cons value rest ih =>
    intro first positive scale folded
    rw [List.foldl_cons] at folded
    rw [List.forall_mem_cons]
    split at folded
    · have ⟨a, b, c⟩ := ih _ positive _ folded
      exact ⟨a, b, Nat.dvd_trans (Nat.dvd_of_mod_eq_zero ‹_›) b, c⟩
    · have ⟨a, b, c⟩ := ih _ (Nat.lcm_pos positive value.den_pos) _ folded
      exact ⟨a, (Nat.lcm_dvd_iff.1 b).1, (Nat.lcm_dvd_iff.1 b).2, c⟩

/-- `value * scale`, if that is a natural number. -/
def scaled (scale : Nat) (value : Rat) : Nat := value.num.toNat * (scale / value.den)

theorem scaled_eq {scale : Nat} {value : Rat} (nonneg : 0 ≤ value) (divides : value.den ∣ scale) :
    (scaled scale value : Rat) = value * scale := by
  obtain ⟨factor, rfl⟩ := divides
  have num : (value.num.toNat : Rat) = value.num := by
    rw [← Rat.intCast_natCast, Int.toNat_of_nonneg (Rat.num_nonneg.2 nonneg)]
  have den : (value.den : Rat) ≠ 0 := by simp [value.den_nz]
  have ratio := Rat.mkRat_eq_div value.num value.den
  rw [Rat.mkRat_self] at ratio
  rw [scaled, Nat.mul_div_cancel_left _ value.den_pos, Rat.natCast_mul, Rat.natCast_mul, num]
  generalize (value.num : Rat) = a, (value.den : Rat) = b at *
  grind

/-- Round down. -/
def whole (value : Rat) : Nat := value.floor.toNat

theorem whole_le {value : Rat} (nonneg : 0 ≤ value) : (whole value : Rat) ≤ value := by
  rw [whole, ← Rat.intCast_natCast, Int.toNat_of_nonneg (Rat.le_floor_iff.2 nonneg)]
  exact Rat.floor_le _

theorem le_whole {n : Nat} {value : Rat} (h : (n : Rat) ≤ value) : n ≤ whole value := by
  have := Rat.le_floor_iff (x := n).2 h
  unfold whole; omega

theorem sumOver_le_sum {α : Type} {items : List α} {f : α → Int} {g : α → Rat} {scale : Rat}
    (h : ∀ a ∈ items, f a ≤ g a * scale) : sumOver items f ≤ (items.map g).sum * scale := by
  induction items with
  | nil => simp
  | cons a rest ih =>
    rw [List.forall_mem_cons] at h
    have := ih h.2
    simp only [sumOver_cons, List.map_cons, List.sum_cons, Rat.intCast_add]
    grind

end Minsum
