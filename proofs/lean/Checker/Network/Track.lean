import Checker.Network.Rebuild

/-!
# Tracking: keep the walks that run one job once

Node `u` gets the copy `2 * u` for "not yet run" and the copy `2 * u + 1` for "run".
-/

namespace Minsum.Network

/-- A job, and the first and last time at which an arc of it ends. -/
structure Window where
  job : Nat
  first : Nat
  last : Nat

def Window.Holds (window : Window) (walk : List Visit) : Prop :=
  ∀ visit ∈ walk, visit.job = window.job → window.first ≤ visit.stop ∧ visit.stop ≤ window.last

@[inline] private def foldEnds (net : Network) (job : Nat) (f : Nat → Nat → Nat)
    (init : Nat) : Nat :=
  net.leaving.foldl (init := init) <| Array.foldl fun found arc =>
    if arc.job = job then f found (net.time arc.head) else found

def window (net : Network) (job : Nat) : Checked Window := do
  let last := net.foldEnds job max 0
  let first := net.foldEnds job min last
  let isInside (arc : Arc) := first ≤ net.time arc.head && net.time arc.head ≤ last
  require (net.allArcs fun _ arc => arc.job != job || isInside arc) "the checker missed an arc"
  return { job, first, last }

theorem window_holds {net : Network} {job node : Nat} {window : Window} {walk : List Visit}
    (ok : net.window job = .ok window) (leads : net.Leads node walk) :
    window.job = job ∧ window.Holds walk := by
  simp only [Network.window, bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨inside, rfl⟩ := ok
  refine ⟨rfl, ?_⟩
  induction walk generalizing node with
  | nil => simp [Window.Holds]
  | cons visit rest ih =>
    obtain ⟨arc, mem, job, stop, leads⟩ := leads
    have := allArcs_imp inside mem
    exact List.forall_mem_cons.2 ⟨by grind, ih leads⟩

/-- If the job `isOptional`, a walk may omit it, and counts as having run it once it cannot. -/
def track (net : Network) (window : Window) (isOptional : Bool) : Checked Network := do
  requireRoom (net.leaving.foldl (· + 2 * ·.size) 0)
  net.rebuild {
    count := 2 * net.size
    original copy := copy / 2
    isKept copy :=
      let time := net.time (copy / 2)
      if copy % 2 = 0 then time < window.last || copy == 0 else min window.first window.last ≤ time
    isFinal copy := net.isFinal (copy / 2) && (isOptional || copy % 2 == 1)
    route copy _ arc :=
      if arc.job = window.job then
        if copy % 2 = 0 then some (2 * arc.head + 1) else none
      else if isOptional && window.last ≤ net.time arc.head then some (2 * arc.head + 1)
      else some (2 * arc.head + copy % 2) }

/-- The walk repeats no job, and time passes along it. -/
def IsOrderly (walk : List Visit) : Prop :=
  walk.Pairwise fun a b => a.job ≠ b.job ∧ a.stop < b.stop

theorem track_has {net new : Network} {window : Window} {isOptional : Bool} {walk : List Visit}
    (ok : net.track window isOptional = .ok new) (has : net.Has walk) (orderly : IsOrderly walk)
    (holds : window.Holds walk) (runs : isOptional ∨ ∃ visit ∈ walk, visit.job = window.job) :
    new.Has walk := by
  simp only [track, bind_ok, exists_unit] at ok
  let On copy (rest : List Visit) := net.Leads (copy / 2) rest ∧ IsOrderly rest ∧
    window.Holds rest ∧ (∀ visit ∈ rest, copy ≠ 0 → net.time (copy / 2) < visit.stop) ∧
    if copy % 2 = 0 then (net.time (copy / 2) < window.last ∨ copy = 0) ∧
      (isOptional ∨ ∃ visit ∈ rest, visit.job = window.job)
    else min window.first window.last ≤ net.time (copy / 2) ∧
      ∀ visit ∈ rest, visit.job ≠ window.job
  refine rebuild_has (On := On) ok.2 ⟨?_, ?_, ?_⟩ has.1 ⟨has.2, orderly, holds, by simp, by simpa⟩
  all_goals clear ok has orderly holds runs
  · rintro copy rest ⟨leads, -, -, -, state⟩
    have := leads.lt_size
    grind
  · rintro copy ⟨leads, -, -, -, state⟩
    have := leads.2
    grind
  · rintro copy visit rest ⟨⟨arc, mem, job, stop, leads⟩, orderly, holds, rising, state⟩
    obtain ⟨place, found⟩ := Array.getElem?_of_mem mem
    obtain ⟨later, orderly⟩ := List.pairwise_cons.1 orderly
    obtain ⟨inside, holds⟩ := List.forall_mem_cons.1 holds
    have half : (2 * arc.head + 1) / 2 = arc.head ∧ (2 * arc.head) / 2 = arc.head := by omega
    by_cases isRun : visit.job = window.job ∨ copy % 2 = 1 ∨ isOptional ∧ window.last ≤ visit.stop
    · refine ⟨place, arc, 2 * arc.head + 1, found, job, by grind, ?_⟩
      simp only [On, half]
      exact ⟨stop, leads, orderly, holds, by grind, by grind⟩
    · refine ⟨place, arc, 2 * arc.head, found, job, by grind, ?_⟩
      simp only [On, half]
      exact ⟨stop, leads, orderly, holds, by grind, by grind⟩

end Minsum.Network
