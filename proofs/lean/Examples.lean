import Spec

/-!
# The specification at work

Small schedules that are feasible and cost what one expects, and others that are not feasible.
They guard against a specification that asks too much or too little.
-/

namespace Minsum.Examples

instance (s : Schedule) (a b : Job) : Decidable (s.Compete a b) :=
  inferInstanceAs (Decidable (_ ∧ _))

instance (s : Schedule) (a b : Job) : Decidable (s.Before a b) :=
  inferInstanceAs (Decidable (_ ∧ _))

instance (s : Schedule) (a b : Job) : Decidable (s.Shared a b) :=
  inferInstanceAs (Decidable (_ ∧ _))

instance (time : Option Rat) (P : Rat → Prop) [DecidablePred P] :
    Decidable (∀ t, time = some t → P t) :=
  inferInstanceAs (Decidable (∀ t ∈ time, P t))

/-- Prove a small schedule feasible by evaluating each condition. -/
macro "evaluate" : tactic =>
  `(tactic| refine ⟨⟨?_, ?_, ?_, ?_, ?_, ?_, ?_, ?_, ?_, ?_, ?_, ?_, ?_⟩, rfl, rfl⟩ <;>
    decide +kernel)

/-- A schedule, from each job's name, start and end. -/
def running (runs : List (String × Rat × Rat)) : Schedule where
  start job := ((runs.lookup job.name).getD (0, 0)).1
  stop job := ((runs.lookup job.name).getD (0, 0)).2

def saw : Job := { name := "saw", duration := 3, due := some 2 }
def drill : Job := { name := "drill", duration := 1 / 2, release := 1, weight := 4, due := some 4 }
def plain : Instance := { jobs := [saw, drill] }
def inTurn : Schedule := running [("saw", 0, 3), ("drill", 3, 7 / 2)]

example : FeasibleOnOne plain .flow inTurn := by evaluate
example : cost plain .flow inTurn = 13 := by decide +kernel
example : cost plain .completion inTurn = 17 := by decide +kernel
example : cost plain .tardiness inTurn = 1 := by decide +kernel
example : cost plain .throughput inTurn = 1 := by decide +kernel

/-- The drill cannot start while the saw runs. -/
example : ¬ Feasible plain .flow (running [("saw", 0, 3), ("drill", 5 / 2, 3)]) :=
  fun feasible => absurd feasible.no_overlap (by decide +kernel)

def early : Job := { name := "early", duration := 2, page := some "news" }
def late : Job := { name := "late", duration := 2, release := 1, page := some "news" }
def requests : Instance := { jobs := [early, late] }
def together : Schedule := running [("early", 1, 3), ("late", 1, 3)]

/-- One broadcast serves two requests, but two jobs cannot run as one. -/
example : FeasibleOnOne requests .broadcast together := by evaluate
example : cost requests .broadcast together = 5 := by decide +kernel
example : ¬ Feasible requests .flow together :=
  fun feasible => absurd feasible.no_overlap (by decide +kernel)

def red : Job := { name := "red", duration := 3 }
def blue : Job := { name := "blue", duration := 2, setup := 1, after := ["red"] }
def workshop : Instance := { jobs := [red, blue], breaks := [(2, 4), (3, 5)] }

/-- Red pauses from 2 to 5, and blue is set up from 6 to 7. -/
example : FeasibleOnOne workshop .flow (running [("red", 0, 6), ("blue", 7, 9)]) := by evaluate
example : ¬ Feasible workshop .flow (running [("red", 0, 6), ("blue", 6, 8)]) :=
  fun feasible => absurd feasible.rules.next_setup (by decide +kernel)
example : ¬ Feasible workshop .flow (running [("red", 0, 3), ("blue", 7, 9)]) :=
  fun feasible => absurd feasible.length (by decide +kernel)
example : ¬ Feasible workshop .flow (running [("blue", 1, 6), ("red", 6, 9)]) :=
  fun feasible => absurd feasible.rules.predecessors (by decide +kernel)

end Minsum.Examples
