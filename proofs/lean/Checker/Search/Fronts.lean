import Checker.Search.Pricing

/-!
# The search with prices

The jobs are numbered by rising release. A label lists only its `near` jobs: all jobs from number
`next` on wait too. So the work for a label does not grow with the jobs that are still far ahead.
A search makes millions of labels, so the near jobs stand in an array, in rising order.
-/

namespace Minsum

structure Front where
  near : Array Nat := #[]
  next : Nat := 0
  free : Nat := 0
  cost : Nat := 0
  key : Nat := 0

namespace Front

variable (p : Problem) (pricing : Pricing) (aheadPay : Array Nat) (ceiling : Nat)

def ahead (next : Nat) : List Nat := List.range' next (p.size - next)

def toLabel (front : Front) : Label := { front with waiting := front.near.toList }

/-- The label that lists every waiting job. -/
def whole (front : Front) : Label :=
  { front with waiting := front.near.toList ++ ahead p front.next }

@[inline] def dominates (a b : Front) : Bool :=
  a.key == b.key && a.free ≤ b.free && a.cost ≤ b.cost && a.next == b.next && a.near == b.near

/-- List every job that is released before a listed one can end, which is at `firstEnd`. -/
def widen (front : Front) (firstEnd : Nat) : Front :=
  if front.next < p.size ∧ (front.near.isEmpty ∨ p.release front.next < firstEnd) then
    let stop := p.runEnd front.free front.next
    let firstEnd := if front.near.isEmpty then stop else min firstEnd stop
    widen { front with near := front.near.push front.next, next := front.next + 1 } firstEnd
  else front
termination_by p.size - front.next

/-- List as few jobs as possible, so that equal sets look equal. -/
def narrow (front : Front) : Front :=
  if _ : front.near.back?.map (· + 1) = some front.next then
    narrow { front with near := front.near.pop, next := front.next - 1 }
  else front
termination_by front.next
decreasing_by grind

/-- `Label.after`, for the near job at this place. -/
@[inline] def after (front : Front) (place : Nat) (takesTime := true) : Front :=
  let job := front.near.getD place 0
  let stop := p.runEnd front.free job
  { near := front.near.eraseIdxIfInBounds place
    next := front.next
    free := if takesTime then stop else front.free
    cost := front.cost + p.cost job stop
    key := front.key + Label.keyOf job }

def firstEnd (front : Front) : Nat :=
  front.near.foldl (fun first job => min first (p.runEnd front.free job))
    (p.runEnd front.free (front.near.getD 0 0))

/-- `aheadPay` holds, for each number, what the jobs from that number on pay at least. -/
def extend (front : Front) : List Front :=
  let front := front.widen p (front.firstEnd p)
  let payments := pricing.payments.get (pricing.period.get front.free)
  let paid := front.near.foldl (· + payments.getD · 0) 0 + aheadPay.getD front.next 0
  if !pricing.allows ceiling front.free front.cost paid then [] else
  if front.near.isEmpty then [front] else
  let isLate job : Bool := p.due job < p.runEnd front.free job
  match if p.isStep then front.near.findIdx? isLate else none with
  | some late => [(front.after p late (takesTime := false)).narrow]
  | none =>
    let firstEnd := front.firstEnd p
    let mayRun job := p.release job < firstEnd &&
      let stop := p.runEnd front.free job
      pricing.allows ceiling stop (front.cost + p.cost job stop) (paid - payments.getD job 0)
    Array.toList <| collect front.near.size fun place =>
      if mayRun (front.near.getD place 0) then some (front.after p place).narrow else none

def payAhead : Array Nat :=
  (Array.range p.size).map fun next => natSum (ahead p next) (pricing.pays 0)

variable {p ceiling} {bill : Bill} {front : Front} {target : Int} {start : Nat → Nat}

private theorem firstEnd_eq (some : front.near.toList ≠ []) :
    front.firstEnd p = minOver front.near.toList (p.runEnd front.free) := by
  obtain ⟨⟨_ | ⟨first, rest⟩⟩, _⟩ := front
  · contradiction
  · simp [firstEnd, minOver]

private theorem firstEnd_reached (some : front.near.toList ≠ []) :
    ∃ job ∈ front.near.toList, p.runEnd front.free job = front.firstEnd p := by
  obtain ⟨job, mem, least⟩ := exists_least (p.runEnd front.free ·) some
  rw [firstEnd_eq some]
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
    (reached : front.near.toList ≠ [] →
      ∃ job ∈ front.near.toList, p.runEnd front.free job = firstEnd) :
    let wide := front.widen p firstEnd
    (wide.whole p).Completes p target start ∧
      (wide.next < p.size →
        ∃ job ∈ wide.near.toList, p.runEnd wide.free job ≤ p.release wide.next) := by
  fun_induction widen with
  | case1 front firstEnd more stop sooner ih =>
    refine ih (by simpa [whole, ahead_cons more.1] using completes) fun _ => ?_
    by_cases empty : front.near = #[]
    · simp [empty, sooner, stop]
    · obtain ⟨job, mem, rfl⟩ := reached (by simpa)
      by_cases p.runEnd front.free job ≤ stop
      · exact ⟨job, by simp [Array.mem_def.2 mem], by simp [sooner, empty]; omega⟩
      · exact ⟨front.next, by simp, by simp [sooner, empty]; omega⟩
  | case2 front firstEnd done =>
    refine ⟨completes, fun more => ?_⟩
    simp only [more, true_and, not_or] at done
    obtain ⟨job, mem, rfl⟩ := reached (by simpa using done.1)
    exact ⟨job, mem, Nat.le_of_not_lt done.2⟩

private theorem narrow_keeps (completes : (front.whole p).Completes p target start) :
    (front.narrow.whole p).Completes p target start := by
  fun_induction narrow with
  | case1 front last ih =>
    obtain ⟨job, last, next⟩ := Option.map_eq_some_iff.1 last
    obtain ⟨rest, near⟩ := Array.back?_eq_some_iff.1 last
    have known := (completes.ready job (by simp [whole, near])).1
    exact ih (by simpa [whole, near, ← next, ahead_cons known] using completes)
  | case2 => exact completes

private theorem near_after {place : Nat} {takesTime : Bool} (once : front.near.toList.Nodup)
    (inside : place < front.near.size) :
    (front.after p place takesTime).near.toList = front.near.toList.erase front.near[place] := by
  simpa [after, inside] using
    (List.erase_eq_eraseIdx_of_idxOf (once.idxOf_getElem place inside)).symm

private theorem whole_after {place : Nat} (once : (front.whole p).waiting.Nodup)
    (inside : place < front.near.size) (takesTime : Bool) :
    (front.whole p).after p front.near[place] takesTime =
      (front.after p place takesTime).whole p := by
  rw [whole, whole, near_after (List.nodup_append.1 once).1 inside]
  simp [after, Label.after, inside, List.erase_append_left]

private theorem allows_of_completes (valid : bill.Valid) (plain : p.isBroadcast = false)
    (completes : (front.whole p).Completes p target start) (cheap : target < ceiling) {time : Nat}
    (earlier : time ≤ front.free) :
    (Pricing.of bill p).allows ceiling front.free front.cost
      (natSum front.near.toList ((Pricing.of bill p).pays (bill.period time)) +
        (payAhead p (.of bill p)).getD front.next 0) := by
  have allows := Pricing.allows_of_completes valid plain completes cheap
    (period := fun job => if job ∈ front.near.toList then bill.period time else 0) fun job => by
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
  rw [extend, show (Pricing.of bill p).period.get = bill.period by simp [Pricing.of]]
  generalize front.widen p _ = front at completes covered
  have allows := allows_of_completes valid plain completes cheap (Nat.le_refl _)
  have paid (payments : Array Nat) : front.near.foldl (· + payments.getD · 0) 0 =
      natSum front.near.toList (payments.getD · 0) := (Array.foldl_toList ..).symm
  rw [paid, if_neg (by rw [Bool.not_eq_true, Bool.not_eq_false']; exact allows)]
  split
  · simpa
  have some : front.near.toList ≠ [] := by simpa using ‹¬ front.near.isEmpty›
  simp only
  split
  · rename_i late found
    have inside : late < front.near.size := by
      split at found
      · exact (Array.findIdx?_eq_some_iff_getElem.1 found).1
      · contradiction
    have next := completes.after (job := front.near[late]) (takesTime := false)
      (by simp [whole]) (by simp)
    rw [whole_after completes.once inside] at next
    exact ⟨_, List.mem_singleton_self _, narrow_keeps next⟩
  obtain ⟨job, mem, prompt, next⟩ :=
    completes.exists_after wellFormed plain (List.append_ne_nil_of_left_ne_nil some _)
  replace prompt other (near : other ∈ front.near.toList) :
      p.release job < p.runEnd front.free other := prompt other (List.mem_append_left _ near)
  replace mem : job ∈ front.near.toList := (List.mem_append.1 mem).resolve_right fun far => by
    rw [mem_ahead] at far
    obtain ⟨other, near, early⟩ := covered (by omega)
    have := sorted _ _ far.1 far.2
    have := prompt other near
    omega
  obtain ⟨place, inside, found⟩ := Array.getElem_of_mem (Array.mem_def.2 mem)
  have listed : front.near.getD place 0 = job := by simp [inside, found]
  rw [← found, whole_after completes.once inside] at next
  refine ⟨_, Array.mem_def.1 (mem_collect.2 ⟨place, inside, if_pos ?_⟩), narrow_keeps next⟩
  rw [listed, firstEnd_eq some]
  refine Bool.and_eq_true_iff.2 ⟨decide_eq_true ((le_minOver_iff some).2 prompt), ?_⟩
  rw [natSum_erase mem, Nat.add_assoc, Nat.add_sub_cancel_left]
  have allows := allows_of_completes valid plain next cheap (time := front.free)
    (by simp [after, Problem.runEnd]; omega)
  rw [near_after (List.nodup_append.1 completes.once).1 inside, found] at allows
  simp only [after, listed, if_true] at allows
  exact allows

end Front

end Minsum
