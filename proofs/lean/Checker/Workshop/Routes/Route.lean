import Checker.Workshop.Lane
import Checker.Workshop.Routes.Orders

/-!
# The route of a schedule

Take a settled order that is no dearer. Keep its runs that end by the horizon, less any at their end
that are free to omit. Every stage of the witness keeps this route, if it costs less than is
claimed.
-/

namespace Minsum.Workshop.Runs

variable (r : Runs) (horizon : Nat) (ready : Array Nat)

/-- The least that a job costs if no route runs it. There is none if every route must. -/
def omitted (job : Nat) : Option Nat :=
  if r.duration job = 0 then some (r.cost job (ready.getD job 0))
  else if isInTime (r.closes.getD job none) (horizon + 1) then some (r.price job (horizon + 1))
  else none

abbrev IsLink (before job : Nat) : Prop :=
  before ∈ r.after job ∧ r.TakesTime before ∧ r.TakesTime job

/-- What is known of the route of a schedule that costs at most `total`. -/
structure IsRoute (omitted : Nat → Option Nat) (total : Int) (route : List Visit) : Prop where
  timed : r.Timed r.firstFamily (r.worked r.now) route
  settled : r.Settled r.firstFamily (r.worked r.now) route
  once : (route.map (·.job)).Nodup
  runs : ∀ visit ∈ route, r.TakesTime visit.job ∧ visit.stop ≤ horizon
  last : ∀ visit ∈ route.getLast?, omitted visit.job ≠ some 0
  linked : ∀ visit ∈ route, ∀ before, r.IsLink before visit.job →
    ∃ earlier ∈ route, earlier.job = before ∧ earlier.stop + r.duration visit.job ≤ visit.stop
  cheap : ∃ paid : Nat → Nat, sumOver r.jobs (paid ·) ≤ total ∧
    (∀ visit ∈ route, paid visit.job = r.price visit.job visit.stop) ∧
    ∀ job < r.size, job ∉ route.map (·.job) → ∃ least, omitted job = some least ∧ least ≤ paid job

variable {r horizon} {family free : Nat} {front back order : List Visit}

private theorem Timed.of_append (timed : r.Timed family free (front ++ back)) :
    r.Timed family free front := by
  induction front generalizing family free with
  | nil => trivial
  | cons visit rest ih =>
    exact ⟨timed.1, timed.2.1, fun job mem =>
      timed.2.2.1 job (List.map_subset _ (List.subset_append_left ..) mem), ih timed.2.2.2⟩

private theorem Settled.of_append (settled : r.Settled family free (front ++ back)) :
    r.Settled family free front := by
  induction front generalizing family free with
  | nil => trivial
  | cons visit rest ih =>
    exact ⟨settled.1, fun next mem => settled.2.1 next (by cases rest <;> simp_all), ih settled.2.2⟩

private theorem split_at_last (P : Visit → Prop) (order : List Visit) :
    ∃ front back, order = front ++ back ∧ (∀ visit ∈ front.getLast?, P visit) ∧
      ∀ visit ∈ back, ¬ P visit := by
  induction order with
  | nil => exact ⟨[], [], by simp⟩
  | cons visit rest ih =>
    obtain ⟨front, back, rfl, last, none⟩ := ih
    match front with
    | next :: front => exact ⟨visit :: next :: front, back, rfl, by simpa using last, none⟩
    | [] =>
      by_cases P visit
      · exact ⟨[visit], back, rfl, by simpa, none⟩
      · exact ⟨[], visit :: back, rfl, by simp, List.forall_mem_cons.2 ⟨‹_›, none⟩⟩

/-- Visits of distinct jobs give a function of the job. -/
theorem exists_function {α : Type}
    (once : (order.map (·.job)).Nodup) (own : Visit → α) (other : Nat → α) :
    ∃ f : Nat → α, (∀ visit ∈ order, f visit.job = own visit) ∧
      ∀ job, job ∉ order.map (·.job) → f job = other job := by
  induction order with
  | nil => exact ⟨other, by simp⟩
  | cons visit rest ih =>
    obtain ⟨new, once⟩ := List.nodup_cons.1 once
    obtain ⟨f, listed, unlisted⟩ := ih once
    exact ⟨fun job => if job = visit.job then own visit else f job, by grind, by grind⟩

private theorem orderCost_eq (order : List Visit) :
    r.orderCost order = sumOver order fun visit => r.price visit.job visit.stop := by
  induction order <;> simp [orderCost, *]

variable {w : Workshop} {start : Nat → Nat} {lane : List Nat}

/-- What each job pays in a settled order that is no dearer than the schedule. -/
private theorem exists_order (valid : w.Valid start lane) :
    ∃ (order : List Visit) (paid : Nat → Nat), (order.map (·.job)).Perm lane ∧
      (of w).Timed w.firstFamily (w.worked w.now) order ∧
      (of w).Settled w.firstFamily (w.worked w.now) order ∧
      sumOver w.jobs (paid ·) ≤ w.total start ∧
      (∀ visit ∈ order, paid visit.job = (of w).price visit.job visit.stop) ∧
      ∀ job, w.duration job = 0 → paid job = w.cost job (w.ready.getD job 0) := by
  obtain ⟨order, same, cheaper, timed, settled⟩ :=
    (timed_of_valid valid (fun _ => (valid.mem_lane _).1) valid.in_turn).exists_settled
  replace same : (order.map (·.job)).Perm lane := by simpa [Function.comp_def] using same
  obtain ⟨paid, runs, others⟩ := exists_function (same.nodup_iff.2 valid.lane_nodup)
    (fun visit => (of w).price visit.job visit.stop) fun job => w.cost job (w.ready.getD job 0)
  have instant job (h : w.duration job = 0) :=
    others job (by rw [same.mem_iff, valid.mem_lane]; omega)
  refine ⟨order, paid, same, timed, settled, ?_, runs, instant⟩
  have all : (w.jobs.filter (0 < w.duration ·)).Perm lane :=
    (List.perm_ext_iff_of_nodup (w.jobs_nodup.filter _) valid.lane_nodup).2
      (by simp [valid.mem_lane])
  rw [total, sumOver_split (0 < w.duration ·), sumOver_split (items := w.jobs) (0 < w.duration ·)]
  refine Int.add_le_add ?_ (sumOver_le fun job mem => Int.ofNat_le.2 ?_)
  · rw [← Int.ofNat_le, orderCost_eq, orderCost_eq, sumOver_map] at cheaper
    rw [sumOver_perm (all.trans same.symm), sumOver_perm all, sumOver_map,
      sumOver_congr fun visit mem => congrArg Nat.cast (runs visit mem)]
    refine Int.le_trans cheaper (sumOver_le fun job mem => ?_)
    rw [Workshop.stop, if_neg (Nat.ne_of_gt ((valid.mem_lane job).1 mem).2)]
    exact Int.le_refl _
  · rw [instant job (by simpa using (List.mem_filter.1 mem).2)]
    exact w.cost_mono job (by have := valid.ready_le job; have := w.le_stop job (start job); omega)

theorem exists_route (valid : w.Valid start lane) (horizon : Nat) :
    ∃ route, (of w).IsRoute horizon ((of w).omitted horizon w.ready) (w.total start) route := by
  obtain ⟨order, paid, same, timed, settled, cheap, pays, instant⟩ := exists_order valid
  have members job : (∃ visit ∈ order, visit.job = job) ↔ w.TakesTime job := by
    rw [← List.mem_map, same.mem_iff, valid.mem_lane]
  have once := same.nodup_iff.2 valid.lane_nodup
  obtain ⟨each, apart⟩ := timed.apart
  obtain ⟨route, back, rfl, last, dropped⟩ := split_at_last
    (fun visit => visit.stop ≤ horizon ∧ (of w).omitted horizon w.ready visit.job ≠ some 0) order
  obtain ⟨inFront, -, across⟩ := List.pairwise_append.1 apart
  refine ⟨route, timed.of_append, settled.of_append,
    (List.nodup_append.1 (List.map_append ▸ once)).1,
    fun visit mem => ⟨(members _).1 ⟨visit, List.mem_append_left _ mem, rfl⟩, ?within⟩,
    fun visit mem => (last visit mem).2, fun visit mem before link => ?linked, paid, cheap,
    fun visit mem => pays visit (List.mem_append_left _ mem), fun job known absent => ?omitted⟩
  case within =>
    obtain rfl | ⟨front, final, rfl⟩ := route.eq_nil_or_concat
    · contradiction
    rw [List.concat_eq_append] at mem inFront last
    have := (last final (by simp)).1
    obtain earlier | own := List.mem_append.1 mem
    · have := ((List.pairwise_append.1 inFront).2.2 visit earlier final (by simp)).1; omega
    · rwa [List.mem_singleton.1 own]
  case linked =>
    obtain ⟨earlier, listed, rfl⟩ := (members before).2 link.2.1
    have kept := (List.mem_append.1 listed).resolve_right fun later =>
      (across visit mem earlier later).2 link.1
    refine ⟨earlier, kept, rfl,
      ((either_of_pairwise inFront kept mem ?_).resolve_right (·.2 link.1)).1⟩
    rintro rfl
    have := ((valid.keeps _ link.2.2.1).predecessors _ link.1).2
    have := w.le_stop earlier.job (start earlier.job)
    have : 0 < w.duration earlier.job := link.2.2.2
    omega
  case omitted =>
    by_cases short : w.duration job = 0
    · exact ⟨_, if_pos short, Nat.le_of_eq (instant job short).symm⟩
    obtain ⟨visit, listed, rfl⟩ := (members job).2 ⟨known, by omega⟩
    have later := (List.mem_append.1 listed).resolve_left fun h => absent (List.mem_map_of_mem h)
    by_cases within : visit.stop ≤ horizon
    · exact ⟨0, Decidable.by_contra fun h => dropped visit later ⟨within, h⟩, Nat.zero_le _⟩
    · exact ⟨_, (if_neg short).trans (if_pos (isInTime_mono (by omega) (each visit listed).2)),
        pays visit listed ▸ (of w).price_mono _ (by omega)⟩

end Minsum.Workshop.Runs
