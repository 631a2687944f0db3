import Checker.Instances
import Checker.Witness

/-! # Bounds under the workshop's rules. None is proved yet, so all are refused -/

namespace Minsum.Workshop

/-- The bound that a witness gives for an instance with rules, in the user's units. -/
def bound (_ : Instance) (_ : Objective) (_ : Witness) : Checked Rat :=
  throw "the verified checker does not cover bounds under a workshop's rules"

/-- Accept a witness which shows that no schedule keeps the rules. -/
def refute (_ : Instance) (_ : Objective) (_ : Witness) : Checked Unit :=
  throw "the verified checker does not cover bounds under a workshop's rules"

variable {I : Instance} {objective : Objective} {witness : Witness}

theorem bound_sound {value : Rat} (_ : Admitted I objective)
    (ok : bound I objective witness = .ok value) : IsLowerBound I objective value := by
  simp [bound] at ok

theorem refute_sound (_ : Admitted I objective) (ok : refute I objective witness = .ok ()) :
    IsInfeasible I objective := by
  simp [refute] at ok

end Minsum.Workshop
