import Checker.Search.Labels
import Checker.Search.Layers
import Checker.Witnesses.Prices

/-!
# The witness `subsets`

A search of all orders, set by set. It gives the optimum, or the ceiling if that is less. A tariff
only shortens the search: the waiting jobs cost at least their price bound.
-/

namespace Minsum.Subsets

/-- A bill, with each job's least payment from the start of each period on. -/
structure Pricing where
  bill : Bill
  table : Array (Array Nat)

def Pricing.of (bill : Bill) (p : Problem) : Pricing :=
  ⟨bill, p.tasks.map fun task => (bill.cheapestFromEach p.isStep task bill.starts.toList).toArray⟩

@[inline] def Pricing.pays (pricing : Pricing) (period job : Nat) : Nat :=
  (pricing.table.getD job #[]).getD period 0

variable (p : Problem) (pricing : Pricing) (ceiling : Nat)

/-- Whether an order may end below the ceiling, given what its waiting jobs pay at least. -/
@[inline] def Pricing.allows (free cost paid : Nat) : Bool :=
  let bill := pricing.bill
  bill.scale * (cost + 1) + paid + bill.upTo free ≤ bill.scale * ceiling + bill.total

def nextJobs (label : Label) : List Label :=
  let period := pricing.bill.period label.free
  let paid := natSum label.waiting (pricing.pays period)
  if !pricing.allows ceiling label.free label.cost paid then [] else
  let isLate job : Bool := p.due job < p.runEnd label.free job
  match if p.isStep then label.waiting.find? isLate else none with
  | some late => [label.after p late (takesTime := false)]
  | none =>
    let firstEnd := minOver label.waiting (p.runEnd label.free)
    let mayRun job := p.release job < firstEnd &&
      let stop := p.runEnd label.free job
      pricing.allows ceiling stop (label.cost + p.cost job stop) (paid - pricing.pays period job)
    (label.waiting.filter mayRun).map (label.after p)

/-- A broadcast may serve several requests, so its label rests until the others have caught up. -/
def extend (roundsLeft : Nat) (label : Label) : List Label :=
  let soonest := natSum label.waiting fun job => p.cost job (p.runEnd label.free job)
  if ceiling ≤ label.cost + soonest then []
  else if label.waiting = [] then [label]
  else if !p.isBroadcast then nextJobs p pricing ceiling label
  else if label.waiting.length < roundsLeft then [label]
  else label.waiting.map (label.afterBroadcast p)

def derive (ceiling : Int) (tariff : Tariff) (p : Problem) : Checked Int := do
  let pricing := Pricing.of (← Bill.of tariff) p
  let labels := Search.run (extend p pricing ceiling.toNat) Label.isBefore Label.dominates
    [{ waiting := p.jobs }] p.size
  return minOver (ceiling.toNat :: labels.map (·.cost)) id

variable {p ceiling} {bill : Bill} {label : Label} {target : Int} {start : Nat → Nat}

private theorem allows_of_completes (valid : bill.Valid) (plain : p.isBroadcast = false)
    (completes : label.Completes p target start) (cheap : target < ceiling) {time : Nat}
    (earlier : time ≤ label.free) :
    (Pricing.of bill p).allows ceiling label.free label.cost
      (natSum label.waiting ((Pricing.of bill p).pays (bill.period time))) := by
  have paid := valid.payments_le (pays := (Pricing.of bill p).pays (bill.period time))
    (fun job mem => (completes.ready job mem).2.1) (plain ▸ completes.apart) fun job mem => by
      obtain ⟨known, late, released⟩ := completes.ready job mem
      have begun := (valid.period_spec time).2.1
      have := valid.cheapestFromEach_pays (isStep := p.isStep) (task := p.task job) bill.starts.toList
        (bill.period time) (start job) (by simp [Bill.start] at begun ⊢; omega) released
      simpa [Pricing.pays, Pricing.of, Problem.task, show job < p.tasks.size from known] using this
  have le := Int.mul_le_mul_of_nonneg_left (Int.add_one_le_of_lt (Int.lt_of_le_of_lt completes.cheap cheap))
    (Int.natCast_nonneg bill.scale)
  rw [← natSum_eq] at paid
  refine decide_eq_true (Int.ofNat_le.1 ?_)
  simp only [Int.natCast_add, Int.natCast_mul, Int.mul_add, Pricing.of] at paid le ⊢
  omega

private theorem nextJobs_keeps (wellFormed : p.WellFormed) (valid : bill.Valid)
    (plain : p.isBroadcast = false) (completes : label.Completes p target start)
    (cheap : target < ceiling) (some : label.waiting ≠ []) :
    ∃ next ∈ nextJobs p (.of bill p) ceiling label, next.Completes p target start := by
  unfold nextJobs
  have allows := allows_of_completes valid plain completes cheap (Nat.le_refl _)
  rw [if_neg (by simpa [Pricing.of] using allows)]
  simp only
  split
  · rename_i late found
    exact ⟨_, List.mem_singleton_self _,
      completes.after (by split at found; exact List.mem_of_find?_eq_some found; contradiction) (by simp)⟩
  · obtain ⟨job, mem, prompt, next⟩ := completes.exists_after wellFormed plain some
    refine ⟨_, List.mem_map.2 ⟨job, List.mem_filter.2 ⟨mem, Bool.and_eq_true_iff.2 ⟨?_, ?_⟩⟩, rfl⟩, next⟩
    · exact decide_eq_true ((le_minOver_iff some).2 prompt)
    · rw [natSum_erase mem, Nat.add_sub_cancel_left]
      exact allows_of_completes valid plain next cheap (by simp [Label.after, Problem.runEnd]; omega)

private theorem extend_keeps (wellFormed : p.WellFormed) (valid : bill.Valid)
    (cheap : target < ceiling) (left : Nat) (label : Label) (completes : label.Completes p target start) :
    ∃ next ∈ extend p (.of bill p) ceiling left label, next.Completes p target start := by
  have := completes.soonest_le
  rw [← natSum_eq] at this
  rw [extend, if_neg (by omega)]
  split
  · simpa
  split
  · exact nextJobs_keeps wellFormed valid (by simp_all) completes cheap ‹_›
  split
  · simpa
  obtain ⟨job, mem, next⟩ := completes.exists_afterBroadcast wellFormed (by simp_all) ‹_›
  exact ⟨_, List.mem_map_of_mem mem, next⟩

theorem sound (ceiling : Int) (tariff : Tariff) : Sound (derive ceiling tariff) := by
  intro p bound wellFormed ok start valid
  simp only [derive, bind_ok, pure_ok] at ok
  obtain ⟨bill, made, rfl⟩ := ok
  by_cases cheap : p.total start < ceiling.toNat
  · have first : Label.Completes p { waiting := p.jobs } (p.total start) start :=
      ⟨p.jobs_nodup, fun job mem => ⟨p.mem_jobs.1 mem, Nat.zero_le _, valid.released _ (p.mem_jobs.1 mem)⟩,
        valid.apart p.jobs_nodup fun _ => p.mem_jobs.1, by simp [Problem.total]⟩
    obtain ⟨label, mem, completes⟩ := Search.run_keeps (isBefore := Label.isBefore)
      (dominates := Label.dominates) (Promising := (Label.Completes p · (p.total start) start))
           (fun _ _ => Label.Completes.of_dominates) (extend_keeps wellFormed (Bill.of_valid made) cheap)
      ⟨_, List.mem_singleton_self _, first⟩ p.size
    have := natSum_eq .. ▸ completes.soonest_le
    refine Int.le_trans (Int.ofNat_le.2 (minOver_le id (.tail _ (List.mem_map_of_mem mem)))) ?_
    simp only [id]; omega
  · exact Int.le_trans (Int.ofNat_le.2 (minOver_le id (.head _))) (Int.not_lt.1 cheap)

end Minsum.Subsets
