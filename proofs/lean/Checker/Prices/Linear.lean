/-! # A function that is linear on a stretch is least at one of its ends -/

namespace Minsum

/-- `f` is linear from `start` to `start + length`. -/
def LinearOn (f : Nat → Int) (start length : Nat) : Prop :=
  ∃ slope : Int, ∀ k ≤ length, f (start + k) = f start + slope * k

namespace LinearOn

variable {f g : Nat → Int} {start length : Nat}

theorem const (c : Int) : LinearOn (fun _ => c) start length := ⟨0, by simp⟩

theorem one (f : Nat → Int) (start : Nat) : LinearOn f start 1 :=
  ⟨f (start + 1) - f start, fun | 0, _ => by simp | 1, _ => by simp; omega⟩

theorem shorter {less : Nat} (h : LinearOn f start length) (le : less ≤ length) :
    LinearOn f start less :=
  h.imp fun _ linear k small => linear k (Nat.le_trans small le)

theorem add : LinearOn f start length → LinearOn g start length →
    LinearOn (fun t => f t + g t) start length
  | ⟨a, f⟩, ⟨b, g⟩ => ⟨a + b, fun k h => by simp only [f k h, g k h, Int.add_mul]; omega⟩

theorem sub : LinearOn f start length → LinearOn g start length →
    LinearOn (fun t => f t - g t) start length
  | ⟨a, f⟩, ⟨b, g⟩ => ⟨a - b, fun k h => by simp only [f k h, g k h, Int.sub_mul]; omega⟩

theorem mul (c : Int) : LinearOn f start length → LinearOn (fun t => c * f t) start length
  | ⟨a, f⟩ => ⟨c * a, fun k h => by simp only [f k h, Int.mul_add, Int.mul_assoc]⟩

theorem shift {by_ : Nat} : LinearOn f (start + by_) length →
    LinearOn (fun t => f (t + by_)) start length
  | ⟨a, f⟩ => ⟨a, fun k h => by simp only [Nat.add_right_comm start k, f k h]⟩

theorem le (linear : LinearOn f start length) {bound : Int} (first : bound ≤ f start)
    (last : bound ≤ f (start + length)) {t : Nat} (after : start ≤ t)
    (before : t ≤ start + length) :
    bound ≤ f t := by
  obtain ⟨slope, linear⟩ := linear
  obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le after
  rw [linear _ (by omega)] at last ⊢
  by_cases rises : 0 ≤ slope
  · have := Int.mul_nonneg rises (Int.natCast_nonneg k); omega
  · have := Int.mul_le_mul_of_nonpos_left (a := slope) (b := length) (c := k) (by omega) (by omega)
    omega

end LinearOn

end Minsum
