import Checker.Basic.Lists
import Checker.Orders
import Checker.Parts

/-!
# The labels of `subsets`

A label is promising if its waiting jobs have a schedule that brings its cost to at most a target.
Each theorem here says that some move of a certain kind keeps a label promising.
-/

namespace Minsum

structure Label where
  waiting : List Nat
  /-- When the machine is free. -/
  free : Nat := 0
  cost : Nat := 0
  /-- A hash of the jobs that have run. It only serves to find a label's rivals. -/
  key : Nat := 0

namespace Label

def dominates (a b : Label) : Bool :=
  a.key == b.key && a.free ≤ b.free && a.cost ≤ b.cost && a.waiting == b.waiting

/-- Keys are added up, so they must be far from linear in the job's number. Sets with equal sums
would crowd into a few buckets of the search's hash table. -/
def keyOf (job : Nat) : Nat :=
  let stir (bits : UInt64) := (bits ^^^ bits >>> 29) * 0x9E3779B97F4A7C15
  (stir (stir (stir (job.toUInt64 + 1))) >>> 24).toNat

-- A test: no two sets of the first ten jobs have the same key.
#guard ((List.range 10).foldl (fun keys job => keys ++ keys.map (· + keyOf job)) [0]).Nodup

variable (p : Problem) (label : Label)

/-- The job runs next. A job that can only be late under a step does so in no time. -/
def after (job : Nat) (takesTime := true) : Label where
  waiting := label.waiting.erase job
  free := if takesTime then p.runEnd label.free job else label.free
  cost := label.cost + p.cost job (p.runEnd label.free job)
  key := label.key + keyOf job

/-- A broadcast for this request runs next, and serves its page's earlier requests too. -/
def afterBroadcast (job : Nat) : Label :=
  let isServed other : Bool := p.page other = p.page job ∧ p.release other ≤ p.release job
  let (served, stop) := (label.waiting.filter isServed, p.runEnd label.free job)
  { waiting := label.waiting.filter (!isServed ·)
    free := stop
    cost := label.cost + (sumOver served (p.cost · stop)).toNat
    key := label.key + (served.map keyOf).sum }

/-- `start` schedules the waiting jobs, and brings the cost to at most `target`. -/
structure Completes (target : Int) (start : Nat → Nat) : Prop where
  once : label.waiting.Nodup
  ready : ∀ job ∈ label.waiting, job < p.size ∧ label.free ≤ start job ∧ p.release job ≤ start job
  apart : label.waiting.Pairwise fun a b =>
    (p.task a).Apart p.isBroadcast (start a) (p.task b) (start b)
  cheap : label.cost +
    sumOver label.waiting (fun job => p.cost job (start job + p.duration job)) ≤ target

variable {p label} {target : Int} {start : Nat → Nat}

theorem Completes.of_dominates {better : Label} (h : better.dominates label)
    (completes : label.Completes p target start) : better.Completes p target start := by
  obtain ⟨once, ready, apart, cheap⟩ := completes
  simp only [dominates, Bool.and_eq_true, decide_eq_true_eq, beq_iff_eq] at h
  rw [← h.2] at once ready apart cheap
  exact ⟨once, by grind, apart, by omega⟩

theorem Completes.cost_le (completes : label.Completes p target start) {job : Nat}
    (mem : job ∈ label.waiting) :
    p.cost job (p.runEnd label.free job) ≤ p.cost job (start job + p.duration job) :=
  p.cost_mono job (by have := completes.ready job mem; unfold Problem.runEnd; omega)

/-- No waiting job costs less than if it ran next. -/
theorem Completes.soonest_le (completes : label.Completes p target start) :
    label.cost + sumOver label.waiting (fun job => p.cost job (p.runEnd label.free job)) ≤ target :=
  Int.le_trans (Int.add_le_add_left
    (sumOver_le fun _ mem => Int.ofNat_le.2 (completes.cost_le mem)) _)
    completes.cheap

theorem Completes.after (completes : label.Completes p target start) {job : Nat} {takesTime : Bool}
    (mem : job ∈ label.waiting)
    (first : takesTime → ∀ other ∈ label.waiting, other ≠ job →
      p.runEnd label.free job ≤ start other) :
    (label.after p job takesTime).Completes p target start := by
  have le := completes.cost_le mem
  obtain ⟨once, ready, apart, cheap⟩ := completes
  rw [sumOver_perm (List.perm_cons_erase mem), sumOver_cons] at cheap
  refine ⟨once.erase job, fun other waits => ?_, apart.erase job, by simp only [Label.after]; omega⟩
  have := once.mem_erase_iff.1 waits
  simp only [Label.after]
  grind

private theorem Completes.first_ends (completes : label.Completes p target start)
    (wellFormed : p.WellFormed) {first other : Nat} (mem : first ∈ label.waiting)
    (waits : other ∈ label.waiting) (differ : other ≠ first) (le : start first ≤ start other) :
    p.runEnd label.free first ≤ start other ∨
      p.isBroadcast ∧ p.page other = p.page first ∧ start other = start first := by
  have := either_of_pairwise completes.apart waits mem differ
  have := completes.ready first mem
  have := wellFormed.duration_pos other (completes.ready other waits).1
  grind [Task.Apart, Problem.runEnd]

/-- No job need run next if another could end by its release: that one may as well go first. -/
theorem Completes.exists_after (completes : label.Completes p target start)
    (wellFormed : p.WellFormed)
    (plain : p.isBroadcast = false) (some : label.waiting ≠ []) :
    ∃ job ∈ label.waiting, (∀ other ∈ label.waiting, p.release job < p.runEnd label.free other) ∧
      (label.after p job).Completes p target start := by
  obtain ⟨first, mem, isFirst⟩ := exists_least (start ·) some
  obtain ⟨quick, waits, isQuick⟩ := exists_least (p.runEnd label.free ·) some
  by_cases fits : p.runEnd label.free quick ≤ p.release first
  · have := wellFormed.duration_pos quick (completes.ready quick waits).1
    have : p.release quick < p.runEnd label.free quick := by unfold Problem.runEnd; omega
    have := completes.ready first mem
    exact ⟨quick, waits, by grind, completes.after waits (by grind)⟩
  · refine ⟨first, mem, by grind, completes.after mem fun _ other waits differ => ?_⟩
    simpa [plain] using completes.first_ends wellFormed mem waits differ (by grind)

/-- Name the first broadcast by the latest request that it serves. -/
theorem Completes.exists_afterBroadcast (completes : label.Completes p target start)
    (wellFormed : p.WellFormed) (shares : p.isBroadcast) (some : label.waiting ≠ []) :
    ∃ job ∈ label.waiting, (label.afterBroadcast p job).Completes p target start := by
  obtain ⟨first, mem, isFirst⟩ := exists_least (start ·) some
  obtain ⟨job, tied, isLatest⟩ := exists_least (-p.release ·)
    (List.ne_nil_of_mem (List.mem_filter (p := (start · = start first)).2 ⟨mem, by simp⟩))
  simp only [List.mem_filter, decide_eq_true_eq] at tied isLatest
  refine ⟨job, tied.1, completes.once.filter _, fun other waits => ?_, completes.apart.filter _, ?_⟩
  · obtain ⟨waits, unserved⟩ := List.mem_filter.1 waits
    have := completes.ready other waits
    have := completes.first_ends wellFormed tied.1 waits (by grind) (by grind)
    simp only [afterBroadcast]
    grind
  · have cheap := completes.cheap
    let isServed other : Bool := p.page other = p.page job ∧ p.release other ≤ p.release job
    have le : sumOver (label.waiting.filter isServed) (p.cost · (p.runEnd label.free job)) ≤
        sumOver (label.waiting.filter isServed) fun a => p.cost a (start a + p.duration a) := by
      refine sumOver_le fun other served => Int.ofNat_le.2 (p.cost_mono other ?_)
      obtain ⟨waits, served⟩ := List.mem_filter.1 served
      have own := completes.ready job tied.1
      have := wellFormed.one_size shares other (completes.ready other waits).1 job own.1
      grind [Problem.runEnd]
    have : 0 ≤ sumOver (label.waiting.filter isServed) (p.cost · (p.runEnd label.free job)) :=
      sumOver_nonneg fun _ _ => Int.natCast_nonneg _
    rw [sumOver_split isServed] at cheap
    simp only [afterBroadcast, isServed] at *
    omega

end Label

end Minsum
