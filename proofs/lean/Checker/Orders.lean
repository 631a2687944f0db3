import Checker.Problem

/-!
# Orders

An order lists jobs, and starts each as soon as it and the machine are ready. Any schedule of jobs
that share no broadcast gives an order that is no dearer. Swapping neighbours then gives a *settled*
order: one that no swap makes cheaper, or equally cheap with the lower job number in front.
-/

namespace Minsum.Problem

variable (p : Problem)

/-- When a job ends if it is the next to run on a machine that is free from `free`. -/
@[inline] def runEnd (free job : Nat) : Nat := max free (p.release job) + p.duration job

def orderCost : Nat → List Nat → Nat
  | _, [] => 0
  | free, job :: rest => p.cost job (p.runEnd free job) + orderCost (p.runEnd free job) rest

/-- A settled order cannot run these two in a row, on a machine that is free from `free`. -/
@[inline] def isRuledOut (free first second : Nat) : Bool :=
  let middle := p.runEnd free first
  let stop := p.runEnd middle second
  let newMiddle := p.runEnd free second
  let newStop := p.runEnd newMiddle first
  first == second || newStop ≤ stop &&
    let cost := p.cost first middle + p.cost second stop
    let newCost := p.cost second newMiddle + p.cost first newStop
    newCost < cost || newCost == cost && second < first

def Settled : Nat → List Nat → Prop
  | _, [] => True
  | free, job :: rest =>
    (∀ next ∈ rest.head?, p.isRuledOut free job next = false) ∧ Settled (p.runEnd free job) rest

theorem orderCost_mono (order : List Nat) {a b : Nat} (h : a ≤ b) :
    p.orderCost a order ≤ p.orderCost b order := by
  induction order generalizing a b with
  | nil => simp [orderCost]
  | cons job rest ih =>
    have ends : p.runEnd a job ≤ p.runEnd b job := by unfold runEnd; omega
    exact Nat.add_le_add (p.cost_mono job ends) (ih ends)

variable {p}

private theorem orderCost_le {start : Nat → Nat} {order : List Nat} {free : Nat}
    (inTurn : order.Pairwise fun a b => start a + p.duration a ≤ start b)
    (ready : ∀ job ∈ order, free ≤ start job ∧ p.release job ≤ start job) :
    p.orderCost free order ≤ sumOver order fun job => p.cost job (start job + p.duration job) := by
  induction order generalizing free with
  | nil => simp [orderCost]
  | cons job rest ih =>
    have ends : p.runEnd free job ≤ start job + p.duration job := by grind [runEnd]
    have := p.cost_mono job ends
    have := @ih (p.runEnd free job) inTurn.of_cons (by grind [List.pairwise_cons])
    simp only [orderCost, sumOver_cons]; omega

/-- Any set of a schedule's jobs has an order that costs no more than they do there. -/
theorem exists_order (wellFormed : p.WellFormed) (plain : p.isBroadcast = false) {start : Nat → Nat}
    (valid : p.Valid start) {jobs : List Nat} (some : jobs.Sublist p.jobs) :
    ∃ order, order.Perm jobs ∧
      p.orderCost 0 order ≤ sumOver jobs fun job => p.cost job (start job + p.duration job) := by
  have same := List.mergeSort_perm jobs fun a b => start a ≤ start b
  have sorted := List.pairwise_mergeSort (le := fun a b => start a ≤ start b)
    (by grind) (by grind) jobs
  generalize jobs.mergeSort _ = order at same sorted
  have known job (h : job ∈ order) : job < p.size := p.mem_jobs.1 (some.subset (same.subset h))
  have once : order.Nodup := same.nodup_iff.2 (p.jobs_nodup.sublist some)
  refine ⟨order, same, sumOver_perm same ▸ orderCost_le ?_ ?_⟩
  · refine (sorted.and once).imp_of_mem fun {a b} ha hb h => ?_
    have := valid.no_overlap a (known a ha) b (known b hb) h.2
    have := wellFormed.duration_pos b (known b hb)
    grind
  · exact fun job h => ⟨Nat.zero_le _, valid.released job (known job h)⟩

/-- Falls whenever a lower job number moves one place forward. -/
private def disorder : List Nat → Nat
  | [] => 0
  | job :: rest => job * rest.length + disorder rest

private theorem exists_swap {order : List Nat} {free : Nat} (once : order.Nodup)
    (unsettled : ¬ p.Settled free order) :
    ∃ new, new.Perm order ∧ (p.orderCost free new < p.orderCost free order ∨
      p.orderCost free new ≤ p.orderCost free order ∧ disorder new < disorder order) := by
  match order with
  | [] | [_] => simp [Settled] at unsettled
  | first :: second :: rest =>
    cases ruledOut : p.isRuledOut free first second with
    | true =>
      refine ⟨second :: first :: rest, .swap .., ?_⟩
      have := @p.orderCost_mono rest (p.runEnd (p.runEnd free second) first)
        (p.runEnd (p.runEnd free first) second)
      have : first ≠ second := by grind
      simp [isRuledOut] at ruledOut
      simp only [orderCost, disorder, List.length_cons, Nat.mul_succ]
      omega
    | false =>
      obtain ⟨new, same, better⟩ := exists_swap (free := p.runEnd free first) once.of_cons
        fun settled => unsettled ⟨by simpa, settled⟩
      refine ⟨first :: new, same.cons _, ?_⟩
      rw [orderCost, orderCost, disorder, disorder, same.length_eq]
      omega

theorem exists_settled (p : Problem) {order : List Nat} (once : order.Nodup) :
    ∃ new, new.Perm order ∧ p.orderCost 0 new ≤ p.orderCost 0 order ∧ p.Settled 0 new := by
  by_cases settled : p.Settled 0 order
  · exact ⟨order, .refl _, Nat.le_refl _, settled⟩
  · obtain ⟨next, same, better⟩ := exists_swap once settled
    obtain ⟨new, alike, cheaper, settled⟩ := exists_settled p (same.nodup_iff.2 once)
    exact ⟨new, alike.trans same, by omega, settled⟩
termination_by (p.orderCost 0 order, disorder order)
decreasing_by simp only [Prod.lex_def]; omega

end Minsum.Problem
