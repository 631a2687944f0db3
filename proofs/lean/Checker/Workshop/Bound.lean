import Checker.Witness
import Checker.Workshop.Relaxed
import Checker.Workshop.Subsets

/-! # The kinds of witness that know a workshop's rules -/

namespace Minsum

/-- A cost that no schedule of a workshop goes below. No cost is negative. -/
def Witness.boundUnderRules (witness : Witness) (w : Workshop) : Checked Int :=
  max 0 <$> match witness with
  | .only own inner => own.derive inner.boundUnderRules w
  | .relaxed isHard inner => Workshop.Relaxed.derive isHard inner.bound w
  | .routes own => own.derive w
  | .subsets ceiling tariff => Bill.of tariff >>= fun _ => Workshop.Subsets.derive ceiling w
  | _ => throw "a witness of this kind knows no workshop's rules"

theorem Witness.soundUnderRules (witness : Witness) : Workshop.Sound witness.boundUnderRules := by
  intro w _ ok start lane valid
  unfold boundUnderRules at ok
  obtain ⟨bound, derived, rfl⟩ := map_ok.1 ok
  refine Int.max_le.2 ⟨w.total_nonneg start, (?_ : w.LowerBound bound) start lane valid⟩
  cases witness with
  | only own inner => exact own.sound inner.soundUnderRules w bound derived
  | relaxed isHard inner => exact Workshop.Relaxed.sound isHard inner.sound w bound derived
  | routes own => exact own.sound w bound derived
  | subsets ceiling tariff =>
    obtain ⟨_, -, derived⟩ := bind_ok.1 derived
    exact Workshop.Subsets.sound ceiling w bound derived
  | _ => exact (throw_ok.1 derived).elim

end Minsum
