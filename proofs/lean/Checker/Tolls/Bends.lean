import Checker.Tolls.Road
import Checker.Tolls.Slider

/-! # The tolls as bends, so that a slider adds up what a job's run pays -/

namespace Minsum

private theorem sumOver_flatMap {α β : Type} (groups : List β) (members : β → List α)
    (f : α → Int) : sumOver (groups.flatMap members) f =
      sumOver groups fun group => sumOver (members group) f := by
  induction groups <;> simp [*]

private theorem upTo_eq_bends {bill : Bill} (valid : bill.Valid) (flat : bill.rate 0 = 0)
    (time : Nat) : bill.upTo time = sumOver (List.range bill.last) fun period =>
      (bill.rate (period + 1) - bill.rate period) * (time - bill.start (period + 1) : Nat) := by
  suffices ∀ count ≤ bill.last,
      (bill.upTo (min time (bill.start count)) +
          bill.rate count * (time - bill.start count : Nat) : Int) =
        sumOver (List.range count) fun period =>
          (bill.rate (period + 1) - bill.rate period) * (time - bill.start (period + 1) : Nat) by
    have late := @valid.upTo_late
    rw [← this _ (Nat.le_refl _), valid.free_at_last]; grind
  intro count inside
  induction count with
  | zero => simp [valid.from_zero, valid.upTo_zero, flat]
  | succ count ih =>
    rw [List.range_succ, sumOver_append, ← ih (by omega), sumOver_cons, sumOver_nil]
    have rises := (valid.periods count inside).1
    by_cases early : time ≤ bill.start count
    · rw [Nat.min_eq_left early, Nat.min_eq_left (by omega), Nat.sub_eq_zero_of_le early,
        Nat.sub_eq_zero_of_le (by omega)]
      simp
    · rw [valid.upTo_eq (period := count) (by omega) (by omega) (by omega),
        valid.upTo_eq (period := count) (by omega) (by omega) (by omega)]
      have parts : time - bill.start count = min time (bill.start (count + 1)) - bill.start count +
        (time - bill.start (count + 1)) := by omega
      simp only [Bill.untilIn, parts,
        show min time (bill.start count) - bill.start count = 0 by omega,
        Int.natCast_add, Int.natCast_mul, Int.mul_add, Int.sub_mul]
      omega

namespace Road

variable (road : Road) (p : Problem)

def bends : List Bend := p.jobs.flatMap fun job =>
  let toll := road.toll job
  (List.range toll.last).map fun period =>
    ⟨job, road.moment job, toll.start (period + 1), toll.rate (period + 1) - toll.rate period⟩

/-- From `start` on, the slider gives the tolls that the pass's job pays. -/
def Follows (pass : Pass) (slider : Slider) (start : Nat) : Prop :=
  ∀ time, start ≤ time → road.payment p pass.job time =
    road.bill.upTo (time + pass.size) - road.bill.upTo time + pass.owed slider time

/-- `paymentLine`, in a time that does not grow with the number of jobs held up. -/
@[inline] def sliderLine (pass : Pass) (slider : Slider) (start most : Nat) : Line :=
  ((road.bill.ray (start + pass.size) most).sub (road.bill.ray start most)).add
    (pass.line slider start most)

variable {road p} {pass : Pass} {slider : Slider} {start : Nat}

theorem Valid.follows (valid : road.Valid p) (plain : p.isBroadcast = false)
    (flat : ∀ job < p.size, (road.toll job).rate 0 = 0) (job first : Nat) :
    let pass : Pass := ⟨.of (road.bends p) _, .of (road.bends p) _, job, p.duration job, first⟩
    road.Follows p pass pass.slider first := by
  refine fun time late => congrArg _ ((Pass.owed_slider late ?_).trans ?_).symm
  · simp only [bends, List.forall_mem_flatMap, List.forall_mem_map, List.mem_range, p.mem_jobs]
    exact fun other known period inside => (valid.tolls other known).start_mono (by omega) inside
  rw [bends, sumOver_flatMap]
  refine sumOver_congr fun other mem => ?_
  rw [Problem.mem_jobs] at mem
  simp only [sumOver_map, Bend.at, HoldsUp, Problem.group, plain, Bool.false_eq_true, if_false]
  split
  · rw [upTo_eq_bends (valid.tolls other mem) (flat other mem)]
  · exact sumOver_zero _

theorem Follows.later (follows : road.Follows p pass slider start) {next : Nat}
    (le : start ≤ next) : road.Follows p pass slider next :=
  fun time late => follows time (Nat.le_trans le late)

theorem Follows.advance (follows : road.Follows p pass slider start) :
    road.Follows p pass (pass.advance start slider) start :=
  fun time late => pass.owed_advance slider late ▸ follows time late

theorem Follows.below (follows : road.Follows p pass slider start) (valid : road.Valid p)
    (most : Nat) : (road.sliderLine pass (pass.advance start slider) start most).Below
      (road.payment p pass.job) start := by
  intro k within
  obtain ⟨price, tolls⟩ := Nat.le_min.1 within
  obtain ⟨tail, head⟩ := Nat.le_min.1 price
  rw [sliderLine, Line.after_add, Ray.after_sub, valid.bill.ray_after tail,
    valid.bill.ray_after head, pass.line_after slider tolls, follows _ (Nat.le_add_right ..),
    Nat.add_right_comm]
  exact Int.le_refl _

end Road

end Minsum
