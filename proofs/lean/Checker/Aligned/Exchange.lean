import Checker.Basic.Loops
import Checker.Basic.Sparse
import Checker.Problem

/-!
# With late jobs of equal weight, some best schedule runs no job across another's whole window

It could run that other job instead, and the first one last.
-/

namespace Minsum.Problem

variable (p : Problem)

def Covers (start : Nat → Nat) (long short : Nat) : Prop :=
  start long ≤ p.release short ∧ p.due short < start long + p.duration long

/-- The work that starts by the last release. Each exchange lowers it. -/
private def earlyWork (start : Nat → Nat) : Int :=
  sumOver p.jobs fun job => if start job ≤ maxOver p.jobs p.release then p.duration job else 0

variable {p}

private theorem sum_exchanged {f g : Nat → Int} {long short : Nat} (hl : long < p.size)
    (hs : short < p.size) (gain loss : Int)
    (h : ∀ job, g job + (if long = job then gain else 0) ≤
      f job + if short = job then loss else 0) :
    sumOver p.jobs g + gain ≤ sumOver p.jobs f + loss := by
  simpa only [sumOver_add, sumOver_single p.jobs_nodup, mem_jobs, hl, hs] using
    sumOver_le (items := p.jobs) fun job _ => h job

variable (wellFormed : p.WellFormed) (plain : p.isBroadcast = false) (step : p.isStep)
  (equal : ∀ job < p.size, p.weight job = p.weight 0)
include wellFormed plain step equal

private theorem exchange {start : Nat → Nat} (valid : p.Valid start) {long short : Nat}
    (hl : long < p.size) (hs : short < p.size) (covers : p.Covers start long short)
    (differ : long ≠ short) :
    ∃ new, p.Valid new ∧ p.total new ≤ p.total start ∧ p.earlyWork new < p.earlyWork start := by
  obtain ⟨far, late, beyond⟩ : ∃ far, maxOver p.jobs p.release < far ∧
      ∀ job < p.size, start job + p.duration job ≤ far :=
    ⟨maxOver p.jobs p.release + 1 + maxOver p.jobs fun job => start job + p.duration job, by omega,
      fun job h => Nat.le_add_left_of_le
        (le_maxOver (fun job => start job + p.duration job) (p.mem_jobs.2 h))⟩
  have apart := valid.no_overlap
  simp only [plain, Bool.false_eq_true, false_and, or_false] at apart
  have := le_maxOver p.release (p.mem_jobs.2 hs)
  have := le_maxOver p.release (p.mem_jobs.2 hl)
  have := wellFormed.step_on_time step short hs
  have := wellFormed.duration_pos short hs
  have := valid.released short hs
  have := apart long hl short hs differ
  obtain ⟨begun, running⟩ := covers
  refine ⟨fun job => if long = job then far else if short = job then p.release short else start job,
    ⟨fun job h => ?_, fun j hj k hk ne => ?_⟩, ?_, ?_⟩
  · have := valid.released job h
    clear apart beyond equal; grind
  · have := apart j hj k hk ne
    have := apart long hl k hk
    have := apart long hl j hj
    have := beyond j hj
    have := beyond k hk
    clear apart beyond equal; grind
  · refine Int.le_of_add_le_add_right
      (sum_exchanged hl hs (-p.weight 0) (-p.weight 0) fun job => ?_)
    have := equal long hl
    have := equal short hs
    clear apart beyond equal
    simp only [cost, Task.cost, step]; grind
  · refine Int.lt_of_add_lt_add_right (Int.lt_of_le_of_lt
      (sum_exchanged hl hs (p.duration long) (p.duration short) fun job => ?_)
      (Int.add_lt_add_left (by omega) _))
    clear apart beyond equal; grind

theorem exists_uncovered {start : Nat → Nat} (valid : p.Valid start) :
    ∃ new, p.Valid new ∧ p.total new ≤ p.total start ∧
      ∀ long < p.size, ∀ short < p.size, long ≠ short → ¬ p.Covers new long short := by
  induction work : (p.earlyWork start).toNat using Nat.strongRecOn generalizing start with
  | ind _ ih =>
    by_cases some : ∃ long < p.size, ∃ short < p.size, long ≠ short ∧ p.Covers start long short
    · obtain ⟨long, hl, short, hs, differ, covers⟩ := some
      obtain ⟨next, valid, cheaper, less⟩ :=
        exchange wellFormed plain step equal valid hl hs covers differ
      have : 0 ≤ p.earlyWork next := sumOver_nonneg fun _ _ => by omega
      obtain ⟨new, valid, cheapest, uncovered⟩ := ih _ (by omega) valid rfl
      exact ⟨new, valid, by omega, uncovered⟩
    · exact ⟨start, valid, Int.le_refl _, fun long hl short hs differ covers =>
        some ⟨long, hl, short, hs, differ, covers⟩⟩

end Minsum.Problem
