import Checker.Witnesses.AlignedPrices
import Checker.Witnesses.Blocks
import Checker.Witnesses.Branch
import Checker.Witnesses.BusyTime
import Checker.Witnesses.Coarse
import Checker.Witnesses.Neighbours
import Checker.Witnesses.Prices
import Checker.Witnesses.Subsets
import Checker.Witnesses.Tolls
import Checker.Witnesses.Walks
import Checker.Workshop.Only
import Checker.Workshop.Routes

/-!
# The kinds of witness

A new kind adds a constructor, a line to `Witness.bound` and to its proof, and a line to the reader
in `Program.Witnesses`. Those that know a workshop's rules are in `Checker.Workshop.Bound`.
-/

namespace Minsum

inductive Witness
  | alignedPrices (own : AlignedPrices)
  | blocks (blocks : List (Block × Witness))
  | branch (branch : Branch)
  | busyTime
  | coarse (tick : Nat) (inner : Witness)
  | neighbours (neighbours : Neighbours)
  | only (only : Workshop.Only) (inner : Witness)
  | prices (tariff : Tariff)
  | relaxed (isHard : Bool) (inner : Witness)
  | routes (routes : Workshop.Routes)
  | subsets (ceiling : Int) (tariff : Tariff)
  | tolls (tolls : Tolls)
  | walks (walks : Walks)

/-- No cost is negative. -/
def atLeastZero (derive : Problem → Checked Int) (p : Problem) : Checked Int := max 0 <$> derive p

theorem Sound.atLeastZero {derive : Problem → Checked Int} (sound : Sound derive) :
    Sound (atLeastZero derive) := by
  intro p _ wellFormed ok start valid
  obtain ⟨bound, derived, rfl⟩ := map_ok.1 ok
  exact Int.max_le.2 ⟨p.total_nonneg start, sound p bound wellFormed derived start valid⟩

mutual

/-- A cost that no schedule of a problem without rules goes below. -/
def Witness.bound : Witness → Problem → Checked Int
  | .alignedPrices own => atLeastZero own.derive
  | .blocks parts => atLeastZero (Blocks.derive (Witness.bounds parts))
  | .branch own => atLeastZero own.derive
  | .busyTime => atLeastZero BusyTime.derive
  | .coarse tick inner => atLeastZero (Coarse.derive tick inner.bound)
  | .neighbours own => atLeastZero own.derive
  | .prices tariff => atLeastZero (Prices.derive tariff)
  | .subsets ceiling tariff => atLeastZero (Subsets.derive ceiling tariff)
  | .tolls own => atLeastZero own.derive
  | .walks own => atLeastZero own.derive
  | .only .. | .relaxed .. | .routes _ => fun _ => throw "this witness needs a workshop's rules"

def Witness.bounds : List (Block × Witness) → List (Block × (Problem → Checked Int))
  | [] => []
  | (block, witness) :: rest => (block, witness.bound) :: Witness.bounds rest

end

mutual

theorem Witness.sound : ∀ witness : Witness, Sound witness.bound
  | .alignedPrices own => own.sound.atLeastZero
  | .blocks parts => (Blocks.sound (Witness.all_sound parts)).atLeastZero
  | .branch own => own.sound.atLeastZero
  | .busyTime => BusyTime.sound.atLeastZero
  | .coarse _ inner => (Coarse.sound inner.sound).atLeastZero
  | .neighbours own => own.sound.atLeastZero
  | .prices tariff => (Prices.sound tariff).atLeastZero
  | .subsets ceiling tariff => (Subsets.sound ceiling tariff).atLeastZero
  | .tolls own => own.sound.atLeastZero
  | .walks own => own.sound.atLeastZero
  | .only .. | .relaxed .. | .routes _ => fun _ _ _ ok => (throw_ok.1 ok).elim

theorem Witness.all_sound : ∀ blocks, ∀ block ∈ Witness.bounds blocks, Sound block.2
  | [] => nofun
  | (_, witness) :: rest => List.forall_mem_cons.2 ⟨witness.sound, Witness.all_sound rest⟩

end

end Minsum
