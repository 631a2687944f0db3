import Checker.Search.Pricing

/-!
# The search with prices

The jobs are numbered by rising release. A label lists only its `near` jobs: all jobs from number
`next` on wait too. So the work for a label does not grow with the jobs that are still far ahead.
-/

namespace Minsum

structure Front extends Label where
  next : Nat := 0

namespace Front

variable (p : Problem) (pricing : Pricing) (aheadPay : Array Nat) (ceiling : Nat)

def ahead (next : Nat) : List Nat := List.range' next (p.size - next)

/-- The label that lists every waiting job. -/
def whole (front : Front) : Label :=
  { front.toLabel with waiting := front.waiting ++ ahead p front.next }

def isBefore (a b : Front) : Bool := a.toLabel.isBefore b.toLabel

def dominates (a b : Front) : Bool := a.next == b.next && a.toLabel.dominates b.toLabel

/-- List every job that is released before a listed one can end, which is at `firstEnd`. -/
def widen (front : Front) (firstEnd : Nat) : Front :=
  if front.next < p.size ∧ (front.waiting = [] ∨ p.release front.next < firstEnd) then
    let stop := p.runEnd front.free front.next
    widen { front with waiting := front.next :: front.waiting, next := front.next + 1 }
      (if front.waiting = [] then stop else min firstEnd stop)
  else front
termination_by p.size - front.next

/-- List as few jobs as possible, so that equal sets look equal. -/
def narrow (label : Label) : (near : List Nat) → (next : Nat) → Front
  | job :: rest, next =>
    if job + 1 = next then narrow label rest job else ⟨{ label with waiting := job :: rest }, next⟩
  | [], next => ⟨{ label with waiting := [] }, next⟩

@[inline] def after (front : Front) (job : Nat) (takesTime := true) : Front :=
  let label := front.toLabel.after p job takesTime
  narrow label label.waiting front.next

@[inline] def firstEnd (front : Front) : Nat := minOver front.waiting (p.runEnd front.free)

/-- `aheadPay` holds, for each number, what the jobs from that number on pay at least. -/
def extend (front : Front) : List Front :=
  let front := front.widen p (front.firstEnd p)
  let period := pricing.bill.period front.free
  let paid := natSum front.waiting (pricing.pays period) + aheadPay.getD front.next 0
  if !pricing.allows ceiling front.free front.cost paid then [] else
  if front.waiting = [] then [front] else
  let isLate job : Bool := p.due job < p.runEnd front.free job
  match if p.isStep then front.waiting.find? isLate else none with
  | some late => [front.after p late (takesTime := false)]
  | none =>
    let firstEnd := front.firstEnd p
    let mayRun job := p.release job < firstEnd &&
      let stop := p.runEnd front.free job
      pricing.allows ceiling stop (front.cost + p.cost job stop) (paid - pricing.pays period job)
    (front.waiting.filter mayRun).map (front.after p)

def payAhead : Array Nat :=
  (Array.range p.size).map fun next => natSum (ahead p next) (pricing.pays 0)

variable {p ceiling} {bill : Bill} {front : Front} {target : Int} {start : Nat → Nat}

private theorem _root_.Minsum.Label.Completes.perm {label other : Label}
    (completes : label.Completes p target start) (same : label.waiting.Perm other.waiting)
    (free : other.free = label.free) (cost : other.cost = label.cost) :
    other.Completes p target start :=
  ⟨same.nodup_iff.1 completes.once, fun job mem => free ▸ completes.ready job (same.mem_iff.2 mem),
    same.pairwise completes.apart (by grind only [Task.Apart]),
    cost ▸ sumOver_perm same ▸ completes.cheap⟩

private theorem firstEnd_reached (some : front.waiting ≠ []) :
    ∃ job ∈ front.waiting, p.runEnd front.free job = front.firstEnd p := by
  obtain ⟨job, mem, least⟩ := exists_least (p.runEnd front.free ·) some
  exact ⟨job, mem, Nat.le_antisymm ((le_minOver_iff some).2 fun b h => Int.ofNat_le.1 (least b h))
    (minOver_le _ mem)⟩

private theorem ahead_cons {next : Nat} (h : next < p.size) :
    ahead p next = next :: ahead p (next + 1) := by
  rw [ahead, show p.size - next = p.size - (next + 1) + 1 by omega]; rfl

private theorem mem_ahead {next job : Nat} : job ∈ ahead p next ↔ next ≤ job ∧ job < p.size := by
  rw [ahead, List.mem_range'_1]; omega

theorem of_dominates {better : Front} (h : better.dominates front)
    (completes : (front.whole p).Completes p target start) :
    (better.whole p).Completes p target start :=
  completes.of_dominates (by simp_all [dominates, Label.dominates, whole])

private theorem widen_keeps {firstEnd : Nat} (completes : (front.whole p).Completes p target start)
    (reached : front.waiting ≠ [] → ∃ job ∈ front.waiting, p.runEnd front.free job = firstEnd) :
    let wide := front.widen p firstEnd
    (wide.whole p).Completes p target start ∧
      (wide.next < p.size →
        ∃ job ∈ wide.waiting, p.runEnd wide.free job ≤ p.release wide.next) := by
  fun_induction widen with
  | case1 front firstEnd more stop ih =>
    refine ih (completes.perm (by simp [whole, ahead_cons more.1]) rfl rfl) ?_
    intro _
    by_cases empty : front.waiting = []
    · simp [empty, stop]
    · obtain ⟨job, mem, rfl⟩ := reached empty
      rw [dif_neg empty, Nat.min_def]
      split
      · exact ⟨job, .tail _ mem, rfl⟩
      · exact ⟨_, .head _, rfl⟩
  | case2 front firstEnd done => exact ⟨completes, by clear completes; grind⟩

private theorem narrow_keeps {label : Label} {near : List Nat} {next : Nat}
    (completes : Label.Completes p { label with waiting := near ++ ahead p next } target start) :
    ((narrow label near next).whole p).Completes p target start := by
  fun_induction narrow with
  | case1 job rest ih =>
    have known := (completes.ready job List.mem_cons_self).1
    exact ih (completes.perm (by simpa [ahead_cons known] using List.perm_middle.symm) rfl rfl)
  | case2 | case3 => exact completes

private theorem whole_after {job : Nat} (mem : job ∈ front.waiting) (takesTime : Bool) :
    (front.whole p).after p job takesTime =
      Front.whole p ⟨front.toLabel.after p job takesTime, front.next⟩ := by
  simp [whole, Label.after, List.erase_append_left _ mem]

private theorem allows_of_completes (valid : bill.Valid) (plain : p.isBroadcast = false)
    (completes : (front.whole p).Completes p target start) (cheap : target < ceiling) {time : Nat}
    (earlier : time ≤ front.free) :
    (Pricing.of bill p).allows ceiling front.free front.cost
      (natSum front.waiting ((Pricing.of bill p).pays (bill.period time)) +
        (payAhead p (.of bill p)).getD front.next 0) := by
  have allows := Pricing.allows_of_completes valid plain completes cheap
    (period := fun job => if job ∈ front.waiting then bill.period time else 0) fun job => by
      have := (valid.period_spec time).2.1
      have := valid.from_zero.1
      simp only [whole]; split <;> omega
  have apart := (List.nodup_append.1 completes.once).2.2
  have far : (payAhead p (.of bill p)).getD front.next 0 =
      natSum (ahead p front.next) ((Pricing.of bill p).pays 0) := by
    by_cases h : front.next < p.size
    · simp [payAhead, h]
    · simp [payAhead, h, ahead, Nat.sub_eq_zero_of_le (Nat.le_of_not_lt h), natSum]
  refine Eq.trans (congrArg _ (Int.ofNat_inj.1 ?_)) allows
  simp only [far, Int.natCast_add, natSum_eq, whole, sumOver_append]
  congr 1 <;> refine sumOver_congr fun job mem => ?_
  · rw [if_pos mem]
  · rw [if_neg fun near => apart job near job mem rfl]

theorem extend_keeps (wellFormed : p.WellFormed) (valid : bill.Valid)
    (plain : p.isBroadcast = false)
    (sorted : ∀ a b, a ≤ b → b < p.size → p.release a ≤ p.release b) (cheap : target < ceiling)
    (completes : (front.whole p).Completes p target start) :
    ∃ next ∈ front.extend p (.of bill p) (payAhead p (.of bill p)) ceiling,
      (next.whole p).Completes p target start := by
  obtain ⟨completes, covered⟩ := widen_keeps completes firstEnd_reached
  rw [extend]
  generalize front.widen p _ = front at completes covered
  have allows := allows_of_completes valid plain completes cheap (Nat.le_refl _)
  rw [if_neg (by simpa [Pricing.of] using allows)]
  split
  · simpa
  rename_i some
  simp only
  split
  · rename_i late found
    have mem : late ∈ front.waiting := by
      split at found
      · exact List.mem_of_find?_eq_some found
      · contradiction
    have next := completes.after (takesTime := false) (List.mem_append_left _ mem) (by simp)
    rw [whole_after mem] at next
    exact ⟨_, List.mem_singleton_self _, narrow_keeps next⟩
  obtain ⟨job, mem, prompt, next⟩ := completes.exists_after wellFormed plain (by simp [whole, some])
  replace prompt other (near : other ∈ front.waiting) : p.release job < p.runEnd front.free other :=
    prompt other (List.mem_append_left _ near)
  replace mem : job ∈ front.waiting := (List.mem_append.1 mem).resolve_right fun far => by
    rw [mem_ahead] at far
    obtain ⟨other, near, early⟩ := covered (by omega)
    have := sorted _ _ far.1 far.2
    have := prompt other near
    omega
  rw [whole_after mem] at next
  refine ⟨_, List.mem_map_of_mem (List.mem_filter.2 ⟨mem, ?_⟩), narrow_keeps next⟩
  refine Bool.and_eq_true_iff.2 ⟨decide_eq_true ((le_minOver_iff some).2 prompt), ?_⟩
  rw [natSum_erase mem, Nat.add_assoc, Nat.add_sub_cancel_left]
  exact allows_of_completes valid plain next cheap (by simp [Label.after, Problem.runEnd]; omega)

end Front

end Minsum
