import Checker.Basic.Sparse
import Checker.Basic.Timeline
import Checker.Prices.Lines

/-!
# A running sum of tolls, as a run slides later

A toll is a sum of *bends*: lines that leave zero at some time. A run starts to pay for a bend when
its end, the *tail*, passes that time. It stops when its start, the *head*, passes the toll's
moment.
-/

namespace Minsum

structure Bend where
  owner : Nat
  moment : Nat
  time : Nat
  slope : Int

def Bend.at (bend : Bend) (stop : Nat) : Int := bend.slope * (stop - bend.time : Nat)

/-- One pass of a job's run over the bends, from its `first` start on. -/
structure Pass where
  heads : Timeline Bend.moment
  tails : Timeline Bend.time
  job : Nat
  size : Nat
  first : Nat

/-- How many bends head and tail have passed, and the line that those add up to. -/
structure Slider where
  head : Nat
  tail : Nat
  slope : Int
  base : Int

@[inline] def Slider.value (slider : Slider) (stop : Nat) : Int := slider.slope * stop - slider.base

namespace Pass

variable (pass : Pass)

/-- The run pays for this bend at some start. -/
abbrev Meets (bend : Bend) : Prop :=
  bend.owner ≠ pass.job ∧ pass.first < bend.moment ∧ bend.time < bend.moment + pass.size

def slider : Slider :=
  ⟨pass.heads.place (pass.first + 1), pass.tails.place (pass.first + 1), 0, 0⟩

/-- Pass every bend up to a run from `start`. -/
def advance (start : Nat) (slider : Slider) : Slider :=
  let ⟨head, tail, slope, base⟩ := slider
  if h : ∃ _ : tail < pass.tails.items.size,
      pass.tails.items[tail].time ≤ start + pass.size then
    let bend := pass.tails.items[tail]'h.1
    if pass.Meets bend then
      advance start ⟨head, tail + 1, slope + bend.slope, base + bend.slope * bend.time⟩
    else advance start ⟨head, tail + 1, slope, base⟩
  else if h : ∃ _ : head < pass.heads.items.size, pass.heads.items[head].moment ≤ start then
    let bend := pass.heads.items[head]'h.1
    if pass.Meets bend then
      advance start ⟨head + 1, tail, slope - bend.slope, base - bend.slope * bend.time⟩
    else advance start ⟨head + 1, tail, slope, base⟩
  else ⟨head, tail, slope, base⟩
termination_by pass.heads.items.size - slider.head + (pass.tails.items.size - slider.tail)
decreasing_by all_goals have := h.1; omega

/-- For how long from `start` the run passes no bend, up to `most`. -/
@[inline] def steady (slider : Slider) (start most : Nat) : Nat :=
  min most <| min (pass.tails.timeAt slider.tail (start + pass.size + most) - (start + pass.size))
    (pass.heads.timeAt slider.head (start + most + 1) - (start + 1))

@[inline] def line (slider : Slider) (start most : Nat) : Line :=
  ⟨slider.value (start + pass.size), slider.slope, pass.steady slider start most⟩

/-- What a run from `start` pays: the slider's line, and the bends that it has yet to pass. -/
def owed (slider : Slider) (start : Nat) : Int :=
  slider.value (start + pass.size) +
    sumOver (pass.tails.rest slider.tail) (fun bend =>
      if pass.Meets bend then bend.at (start + pass.size) else 0) -
    sumOver (pass.heads.rest slider.head) fun bend =>
      if pass.Meets bend ∧ bend.moment ≤ start then bend.at (start + pass.size) else 0

theorem owed_slider {bends : List Bend} {job size first start : Nat} (late : first ≤ start)
    (ordered : ∀ bend ∈ bends, bend.moment ≤ bend.time) :
    let pass : Pass := ⟨.of bends _, .of bends _, job, size, first⟩
    pass.owed pass.slider start = sumOver bends fun bend =>
      if bend.owner ≠ job ∧ start < bend.moment ∧ bend.moment < start + size
      then bend.at (start + size) else 0 := by
  simp only [owed, slider, Slider.value, Timeline.rest_place, sumOver_filter,
    sumOver_perm (Timeline.of_perm ..), Int.zero_mul, Int.sub_zero, Int.zero_add, ← sumOver_sub]
  refine sumOver_congr fun bend mem => ?_
  have := ordered bend mem
  have : start + size ≤ bend.time → bend.at (start + size) = 0 := by
    simp +contextual [Bend.at, Nat.sub_eq_zero_of_le]
  grind

theorem owed_advance (slider : Slider) {start later : Nat} (le : start ≤ later) :
    pass.owed (pass.advance start slider) later = pass.owed slider later := by
  fun_induction advance with
  | case1 _ _ _ _ h _ _ ih | case2 _ _ _ _ h _ _ ih
  | case3 _ _ _ _ _ h _ _ ih | case4 _ _ _ _ _ h _ _ ih =>
    obtain ⟨known, passed⟩ := h
    rw [ih]
    simp only [owed, Timeline.rest_eq_cons _ known, sumOver_cons, Slider.value]
    rw [Bend.at]
    grind
  | case5 => rfl

private theorem advance_passes (slider : Slider) (start : Nat) :
    start + pass.size < pass.tails.timeAt (pass.advance start slider).tail (start + pass.size + 1) ∧
      start < pass.heads.timeAt (pass.advance start slider).head (start + 1) := by
  fun_induction advance <;> first | assumption | grind [Timeline.timeAt]

/-- Until the next bend, an advanced slider's line is all that a run pays. -/
theorem line_after (slider : Slider) {start most k : Nat}
    (short : k ≤ pass.steady (pass.advance start slider) start most) :
    (pass.line (pass.advance start slider) start most).after k = pass.owed slider (start + k) := by
  have passed := pass.advance_passes slider start
  rw [← pass.owed_advance slider (Nat.le_add_right start k), owed, sumOver_eq_zero, sumOver_eq_zero]
  · simp only [line, Line.after, Slider.value, Int.natCast_add, Int.mul_add]; omega
  all_goals intro bend mem; unfold steady at short
  · have := Timeline.timeAt_le _ mem (start + 1)
    have := Timeline.timeAt_le _ mem (start + most + 1)
    exact if_neg (by omega)
  · have := Timeline.timeAt_le _ mem (start + pass.size + 1)
    have := Timeline.timeAt_le _ mem (start + pass.size + most)
    simp [Bend.at, show start + k + pass.size - bend.time = 0 by omega]

end Pass

end Minsum
