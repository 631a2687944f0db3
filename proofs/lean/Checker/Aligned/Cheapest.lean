import Checker.Aligned.Points
import Checker.Aligned.Slots
import Checker.Basic.Lists
import Checker.Basic.Timeline

/-!
# Each job's cheapest slot

Slots are numbered along their grid. Price and blocking are the same for all jobs of a class, so
their corners go in one tree. A job searches that, and tries the few corners of its own cost.
-/

namespace Minsum

/-- The two slots between which the point `offset` into a slot passes `time`. -/
@[inline] def SizeClass.around (slots : SizeClass) (offset time : Nat) : List Nat :=
  [(time - offset) / slots.grid, (time - offset) / slots.grid + 1]

theorem BendsAt.on_grid {f : Nat → Nat} {times : List Nat} (bends : BendsAt f times)
    {slots : SizeClass} (positive : 0 < slots.grid) {offset slot : Nat}
    (clear : slot + 1 ∉ times.flatMap (slots.around offset)) :
    f (slot * slots.grid + offset) + f ((slot + 2) * slots.grid + offset) =
      2 * f ((slot + 1) * slots.grid + offset) := by
  refine bends _ _ _ (by grind) (by grind) fun time mem => ?_
  have : slot + 1 ∉ slots.around offset time := fun h => clear (List.mem_flatMap.2 ⟨time, mem, h⟩)
  have := Nat.div_lt_iff_lt_mul (x := time - offset) (y := slot) positive
  have := Nat.le_div_iff_mul_le (x := slot + 2) (y := time - offset) positive
  grind [SizeClass.around]

namespace Aligned

variable (a : Aligned) (bill : Bill)

abbrev Releases := Timeline fun job => 2 * a.p.release job

/-- What any job of the class pays for a slot, in price and in blocking. -/
def charge (releases : a.Releases) (rank slot : Nat) : Nat :=
  let slots := a.slots rank
  let start := slot * slots.grid
  let stop := start + slots.size
  bill.price slots.size start + bill.scale * natSum (releases.between start stop) (a.wait rank stop)

/-- The slots that hold a job's release, and the one on either side. -/
def near (slots : SizeClass) (job : Nat) : List Nat :=
  let low := slots.slotFrom (2 * a.p.release job + 1 - slots.size) - 1
  List.range' low (2 * a.p.release job / slots.grid + 2 - low)

def corners (rank : Nat) : List Nat :=
  let slots := a.slots rank
  bill.ends.flatMap (slots.around 0) ++ bill.ends.flatMap (slots.around slots.size) ++
    (a.p.jobs.filter (a.rank · < rank)).flatMap (a.near slots)

def charges (releases : a.Releases) (rank : Nat) : Points :=
  let times := (Std.HashSet.ofList (a.corners bill rank)).toList.mergeSort.toArray
  .of times (a.charge bill releases rank) 0 (times.size - 1)

def cheapest (releases : a.Releases) (charges : Points) (job : Nat) : Nat :=
  let slots := a.slots (a.rank job)
  let task := a.doubled job
  let first := slots.slotFrom (2 * a.p.release job)
  let cost slot := bill.scale * task.cost a.p.isStep (slot * slots.grid + slots.size)
  let own :=
    first :: ([task.due, task.due + 1].flatMap (slots.around slots.size)).filter (first < ·)
  charges.search cost first <|
    minOver own.eraseDups fun slot => a.charge bill releases (a.rank job) slot + cost slot

/-- The sum of every job's least payment. -/
def paid : Int :=
  let releases := Timeline.of a.p.jobs _
  sumOver (List.range a.classes.size) fun rank =>
    let members := a.p.jobs.filter (a.rank · = rank)
    if members = [] then 0 else
    let charges := a.charges bill releases rank
    sumOver members (a.cheapest bill releases charges ·)

variable {a bill}

private theorem charge_eq (rank slot : Nat) : (a.charge bill (.of a.p.jobs _) rank slot : Int) =
    bill.price (a.slots rank).size (slot * (a.slots rank).grid) +
      bill.scale * a.blocking rank (slot * (a.slots rank).grid) := by
  simp only [charge, Int.natCast_add, Int.natCast_mul, natSum_eq, Timeline.sumOver_between,
    blocking]

private theorem charge_straight (billed : bill.Valid) {rank slot : Nat}
    (positive : 0 < (a.slots rank).grid) (clear : slot + 1 ∉ a.corners bill rank) :
    a.charge bill (.of a.p.jobs _) rank slot + a.charge bill (.of a.p.jobs _) rank (slot + 2) =
      2 * a.charge bill (.of a.p.jobs _) rank (slot + 1) := by
  simp only [corners, List.mem_append, not_or] at clear
  have heads := billed.bends.on_grid positive clear.1.1
  have tails := billed.bends.on_grid positive clear.1.2
  have free other (close : slot ≤ other ∧ other ≤ slot + 2) :
      a.blocking rank (other * (a.slots rank).grid) = 0 := by
    refine sumOver_eq_zero fun job mem => ite_eq_right_iff.2 fun holds => ?_
    suffices ¬ a.rank job < rank by simp [wait, this]
    refine fun smaller => clear.2
      (List.mem_flatMap.2 ⟨job, by simp [mem, smaller, -Problem.mem_jobs], ?_⟩)
    have := (Nat.le_div_iff_mul_le positive).2 holds.1
    have := (SizeClass.slotFrom_le (time := 2 * a.p.release job + 1 - (a.slots rank).size)
      (slot := other) positive).2 (by omega)
    simp only [near, List.mem_range'_1]; omega
  apply Int.ofNat_inj.1
  simp only [Int.natCast_add, Int.natCast_mul 2, charge_eq, billed.price_eq]
  rw [free _ (by omega), free _ (by omega), free _ (by omega)]
  simp only [Nat.add_zero] at heads
  omega

private theorem charges_holds (releases : a.Releases) {rank slot : Nat}
    (mem : slot ∈ a.corners bill rank) :
    (a.charges bill releases rank).Holds slot (a.charge bill releases rank slot) := by
  unfold charges
  extract_lets times
  obtain ⟨i, known, rfl⟩ := Array.getElem_of_mem (show slot ∈ times by simpa [times])
  simpa [known] using
    Points.of_holds times (a.charge bill releases rank) (Nat.zero_le i) (Nat.le_sub_one_of_lt known)

theorem cheapest_le (billed : bill.Valid) {job slot : Nat} (positive : 0 < a.grid job)
    (released : 2 * a.p.release job ≤ slot * a.grid job) :
    a.cheapest bill (.of a.p.jobs _) (a.charges bill (.of a.p.jobs _) (a.rank job)) job ≤
      a.payment bill job (slot * a.grid job) := by
  rw [payment, ← charge_eq, ← Int.natCast_mul, ← Int.natCast_add]
  unfold cheapest
  extract_lets slots task first cost own
  let pays slot := a.charge bill (.of a.p.jobs _) (a.rank job) slot + cost slot
  have tried slot (mem : slot ∈ own) := Nat.le_trans
    (Points.search_le_best cost first _ (a.charges bill (.of a.p.jobs _) (a.rank job)))
    (minOver_le pays (List.mem_eraseDups.2 mem))
  refine le_of_corners (f := (pays ·)) (first := first) (floor := 0) (fun _ => Int.natCast_nonneg _)
    (Int.ofNat_le.2 (tried _ List.mem_cons_self)) (fun t late => ?_) slot
    ((SizeClass.slotFrom_le positive).2 released)
  by_cases shared : t + 1 ∈ a.corners bill (a.rank job)
  · refine .inl (Int.ofNat_le.2
      (Points.search_le (fun s t le => ?_) (by omega) (charges_holds _ shared) _))
    exact Nat.mul_le_mul_left _
      (task.cost_mono _ (Nat.add_le_add_right (Nat.mul_le_mul_right _ le) _))
  by_cases turns : t + 1 ∈ [task.due, task.due + 1].flatMap (slots.around slots.size)
  · exact .inl (Int.ofNat_le.2 (tried _ (.tail _ (List.mem_filter.2 ⟨turns, by simp; omega⟩))))
  have := charge_straight billed positive shared
  have := congrArg (bill.scale * ·) ((task.bends a.p.isStep).on_grid positive turns)
  simp only [Nat.mul_add bill.scale, Nat.mul_left_comm bill.scale 2] at this
  simp only [pays, cost, slots] at this ⊢
  omega

theorem Runs.paid_le {start : Nat → Nat} (runs : a.Runs start) (billed : bill.Valid) :
    a.paid bill ≤ sumOver a.p.jobs fun job => a.payment bill job (a.slotOf start job) := by
  have skip (members : List Nat) (f : Nat → Int) :
    (if members = [] then 0 else sumOver members f) = sumOver members f := by split <;> simp [*]
  simp only [paid, skip]
  simp only [sumOver_filter, decide_eq_true_eq]
  rw [sumOver_comm]
  refine sumOver_le fun job mem => ?_
  rw [Problem.mem_jobs] at mem
  have ⟨known, _, positive, _⟩ := runs.fits job mem
  rw [← sumOver_single List.nodup_range (List.mem_range.2 known) (a.payment ..)]
  refine sumOver_le fun rank _ => ?_
  split
  · subst rank
    exact cheapest_le billed positive
      (Nat.le_trans (Nat.mul_le_mul_left 2 (runs.valid.released job mem)) (runs.inside mem).1)
  · omega

end Aligned

end Minsum
