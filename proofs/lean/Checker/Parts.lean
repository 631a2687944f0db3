import Checker.Problem

/-!
# A problem made from a list of items

The reduction, `blocks` and `coarse` each make a new problem, with one job for each of some items.
These lemmas let them speak of the items, and never of the new job numbers.
-/

namespace Minsum

variable {α : Type}

/-- Two jobs that start at these times do not overlap, or share a broadcast. -/
def Task.Apart (isBroadcast : Bool) (a : Task) (s : Nat) (b : Task) (t : Nat) : Prop :=
  s + a.duration ≤ t ∨ t + b.duration ≤ s ∨ (isBroadcast ∧ a.page = b.page ∧ s = t)

/-- What `Problem.WellFormed` asks of a single job. -/
def Task.WellFormed (isStep isBroadcast : Bool) (task : Task) : Prop :=
  0 < task.duration ∧ 0 < task.weight ∧ task.release ≤ task.due ∧
    (isStep → task.release + task.duration ≤ task.due) ∧ (isBroadcast → task.due = task.release)

namespace Problem

@[inline] def ofItems (items : List α) (task : α → Task) (isStep isBroadcast : Bool) : Problem :=
  { tasks := (items.map task).toArray, isStep, isBroadcast }

variable {items : List α} {task : α → Task} {isStep isBroadcast : Bool}

@[simp] theorem size_ofItems : (ofItems items task isStep isBroadcast).size = items.length := by
  simp [ofItems, size]

theorem task_ofItems {job : Nat} (h : job < items.length) :
    (ofItems items task isStep isBroadcast).task job = task items[job] := by
  simp [ofItems, Problem.task, h]

theorem WellFormed.job {p : Problem} (h : p.WellFormed) {job : Nat} (known : job < p.size) :
    (p.task job).WellFormed p.isStep p.isBroadcast :=
  ⟨h.duration_pos _ known, h.weight_pos _ known, h.release_le_due _ known,
    (h.step_on_time · _ known), (h.broadcast_due · _ known)⟩

theorem wellFormed_ofItems (each : ∀ a ∈ items, (task a).WellFormed isStep isBroadcast)
    (pages : isBroadcast → isStep = false ∧ ∀ a ∈ items, ∀ b ∈ items,
      (task a).page = (task b).page → (task a).duration = (task b).duration) :
    (ofItems items task isStep isBroadcast).WellFormed := by
  have one job (h : job < (ofItems items task isStep isBroadcast).size) :
      ((ofItems items task isStep isBroadcast).task job).WellFormed isStep isBroadcast :=
    task_ofItems (size_ofItems ▸ h) ▸ each _ (List.getElem_mem _)
  refine ⟨fun job h => (one job h).1, fun job h => (one job h).2.1, fun job h => (one job h).2.2.1,
    fun step job h => (one job h).2.2.2.1 step, fun shares => (pages shares).1,
    fun shares job h => (one job h).2.2.2.2 shares, fun shares a ha b hb => ?_⟩
  rw [size_ofItems] at ha hb
  simp only [page, duration, task_ofItems ha, task_ofItems hb]
  exact (pages shares).2 _ (List.getElem_mem _) _ (List.getElem_mem _)

theorem LowerBound.le_sum {bound : Int}
    (h : (ofItems items task isStep isBroadcast).LowerBound bound)
    (start : α → Nat) (released : ∀ a ∈ items, (task a).release ≤ start a)
    (apart : items.Pairwise fun a b => (task a).Apart isBroadcast (start a) (task b) (start b)) :
    bound ≤ sumOver items fun a => (task a).cost isStep (start a + (task a).duration) := by
  have := h (fun job => (items[job]?.map start).getD 0)
    ⟨fun job h => ?_, fun a ha b hb differ => ?_⟩
  · refine Int.le_trans this (Int.le_of_eq ?_)
    rw [total, sumOver_eq_sum, sumOver_eq_sum]
    congr 1
    apply List.ext_getElem (by simp [jobs])
    intro job _ h
    rw [List.length_map] at h
    simp [jobs, cost, duration, task_ofItems h, h]; rfl
  · rw [size_ofItems] at h
    simpa [release, task_ofItems h, h] using released _ (List.getElem_mem h)
  · rw [size_ofItems] at ha hb
    have := List.pairwise_iff_getElem.1 apart a b ha hb
    have := List.pairwise_iff_getElem.1 apart b a hb ha
    simp only [page, duration, task_ofItems ha, task_ofItems hb]
    grind [Task.Apart, ofItems]

theorem Valid.apart {p : Problem} {start : Nat → Nat} (valid : p.Valid start) {jobs : List Nat}
    (once : jobs.Nodup) (known : ∀ job ∈ jobs, job < p.size) :
    jobs.Pairwise fun a b => (p.task a).Apart p.isBroadcast (start a) (p.task b) (start b) :=
  once.imp_of_mem fun ha hb => valid.no_overlap _ (known _ ha) _ (known _ hb)

end Problem

/-- Rounding starts and durations down to a longer tick keeps one run before another. -/
theorem before_in_ticks {s duration t : Nat} (tick : Nat) (h : s + duration ≤ t) :
    s / tick + duration / tick ≤ t / tick :=
  Nat.le_trans (Nat.div_add_div_le_add_div) (Nat.div_le_div_right h)

end Minsum
