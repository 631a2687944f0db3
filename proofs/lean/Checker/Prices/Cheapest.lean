import Checker.Prices.Bill
import Checker.Problem

/-!
# A job's cheapest run

Its cost plus the price of its time is linear in the start, until either end of the run meets a new
period or the job turns late. So only those starts are tried.
-/

namespace Minsum

/-- For how long from `stop` the job's cost is linear, up to `most`. -/
@[inline] def Task.steady (task : Task) (stop most : Nat) : Nat :=
  if stop ≤ task.due then min most (max 1 (task.due - stop)) else most

theorem Task.linear (task : Task) (isStep : Bool) (stop most : Nat) :
    LinearOn (task.cost isStep ·) stop (task.steady stop most) := by
  unfold steady
  obtain early | rfl | late := Nat.lt_trichotomy stop task.due
  · exact ⟨0, by grind [cost]⟩
  · exact (LinearOn.one ..).shorter (by grind)
  · cases isStep
    · refine ⟨task.weight, fun k _ => ?_⟩
      simp [cost_ramp, Nat.sub_add_comm (Nat.le_of_lt late), Nat.mul_add]
    · exact ⟨0, by grind [cost]⟩

namespace Bill

variable (bill : Bill) (isStep : Bool) (task : Task)

/-- What the job pays for a run from `start`, in cost and in price. -/
def payment (start : Nat) : Int :=
  bill.scale * (task.cost isStep (start + task.duration) : Int) +
    (bill.upTo (start + task.duration) - bill.upTo start)

/-- The least of `best` and the payments for starts from `start` up to, but not at, `limit`. -/
def sweep (limit start best : Nat) : Nat :=
  let stop := start + task.duration
  let cost := bill.scale * task.cost isStep stop
  if limit ≤ start ∨ best ≤ cost then best else
  let (head, tail) := (bill.period start, bill.period stop)
  let step := bill.steadyIn head start (bill.steadyIn tail stop (task.steady stop (limit - start)))
  sweep limit (start + max 1 step)
    (min best (cost + bill.untilIn tail stop - bill.untilIn head start))
termination_by limit - start

/-- The least payment for a start from `time` on. -/
def cheapest (time : Nat) : Nat :=
  let (start, limit) := (max time task.release, bill.start bill.last)
  bill.sweep isStep task limit start
    (bill.scale * task.cost isStep (max start limit + task.duration))

/-- `cheapest` for each of some rising times, in one sweep. -/
def cheapestFromEach : List Nat → List Nat
  | [] => []
  | [time] => [bill.cheapest isStep task time]
  | time :: next :: rest =>
    let later := cheapestFromEach (next :: rest)
    bill.sweep isStep task next (max time task.release) (later.headD 0) :: later

/-- No run that starts from `time` on, and after the release, pays less than `bound`. -/
def PaysFrom (time bound : Nat) : Prop :=
  ∀ start, time ≤ start → task.release ≤ start → bound ≤ bill.payment isStep task start

variable {bill isStep task}

theorem Valid.cost_le_payment (valid : bill.Valid) {a b : Nat} (le : a ≤ b) :
    (bill.scale * task.cost isStep (a + task.duration) : Nat) ≤ bill.payment isStep task b := by
  have := Nat.mul_le_mul_left bill.scale
    (task.cost_mono isStep (Nat.add_le_add_right le task.duration))
  have := valid.upTo_mono (Nat.le_add_right b task.duration)
  rw [payment, ← Int.natCast_mul]; omega

theorem sweep_le (limit start best : Nat) : bill.sweep isStep task limit start best ≤ best := by
  fun_induction sweep <;> omega

theorem Valid.sweep_pays (valid : bill.Valid) {limit start best : Nat}
    (released : task.release ≤ start)
    (later : bill.PaysFrom isStep task (max start limit) best) :
    bill.PaysFrom isStep task start (bill.sweep isStep task limit start best) := by
  fun_induction sweep with
  | case1 start best stop cost done =>
    intro time after ready
    have := @valid.cost_le_payment _ isStep task _ _ after
    have := later time
    simp only [cost, stop] at done
    omega
  | case2 start best stop cost going head tail periods step ih =>
    obtain ⟨rfl, rfl⟩ := Prod.mk.inj periods
    have steady := valid.steady_pos start <| valid.steady_pos stop
      (most := task.steady stop (limit - start)) (by grind [Task.steady])
    rw [show max 1 step = step from Nat.max_eq_right steady] at ih ⊢
    have linear : LinearOn (bill.payment isStep task) start step :=
      (((task.linear isStep stop (limit - start)).shorter (by grind [steadyIn])).shift.mul _).add <|
        ((valid.linear stop (task.steady stop (limit - start))).shorter
          (by grind [steadyIn])).shift.sub (valid.linear start _)
    have rest := ih (by omega) fun time after ready =>
      Int.le_trans (by omega) (later time (by omega) ready)
    have first := @sweep_le bill isStep task limit (start + step)
      (min best (cost + bill.upTo stop - bill.upTo start))
    have := valid.upTo_mono (Nat.le_add_right start task.duration)
    intro time after ready
    by_cases beyond : start + step ≤ time
    · exact rest time beyond ready
    · refine linear.le (Int.le_trans (Int.ofNat_le.2 first) ?_) (rest _ (by omega) (by omega)) after
        (by omega)
      simp only [payment, ← Int.natCast_mul, cost, stop]; omega

theorem Valid.cheapest_pays (valid : bill.Valid) (time : Nat) :
    bill.PaysFrom isStep task time (bill.cheapest isStep task time) := fun start _ ready =>
  valid.sweep_pays (Nat.le_max_right ..) (fun _ after _ => valid.cost_le_payment after) start
    (by omega) ready

theorem Valid.cheapestFromEach_pays (valid : bill.Valid) (times : List Nat) (index : Nat) :
    bill.PaysFrom isStep task (times.getD index 0)
      ((bill.cheapestFromEach isStep task times).getD index 0) := by
  have zero time : bill.PaysFrom isStep task time 0 := fun start _ _ =>
    Int.le_trans (Int.natCast_nonneg _) (valid.cost_le_payment (Nat.le_refl start))
  fun_induction cheapestFromEach generalizing index with
  | case1 => exact zero _
  | case2 time => cases index; exact valid.cheapest_pays time; exact zero _
  | case3 time next rest later ih =>
    cases index with
    | succ index => exact ih index
    | zero =>
      refine fun start after ready =>
        valid.sweep_pays (Nat.le_max_right ..)
          (fun start after => ?_) start (Nat.max_le.2 ⟨after, ready⟩) ready
      simpa [later, List.head?_eq_getElem?] using ih 0 start (Nat.max_le.1 after).2

end Bill

end Minsum
