import Checker.Basic.Checked
import Checker.Basic.Lists
import Spec
import Std.Data.HashMap

/-! # Checks of the instance itself, and first facts about the specification -/

namespace Minsum

/-- Whether any of the workshop's rules can make a difference. -/
def Instance.hasRules (I : Instance) : Bool :=
  I.changeovers.isSome || !I.breaks.isEmpty || I.now != 0 || I.jobs.any fun job =>
    job.latestEnd.isSome || job.fixedStart.isSome || job.setup != 0 || !job.after.isEmpty

structure Instance.Plain (I : Instance) : Prop where
  changeovers : I.changeovers = none
  breaks : I.breaks = []
  now : I.now = 0
  jobs : ∀ job ∈ I.jobs,
    job.latestEnd = none ∧ job.fixedStart = none ∧ job.setup = 0 ∧ job.after = []

theorem Instance.plain {I : Instance} (h : I.hasRules = false) : I.Plain := by
  simp [hasRules, and_assoc] at h
  exact ⟨h.1, h.2.1, h.2.2.1, h.2.2.2⟩

/-- A number for each page, and a size for each number. -/
structure Pages where
  numbers : Std.HashMap String Nat := {}
  sizes : Array Rat := #[]

def Pages.of (jobs : List Job) : Pages :=
  jobs.foldl (init := {}) fun pages job =>
    match job.page with
    | none => pages
    | some page =>
      if pages.numbers.contains page then pages
      else ⟨pages.numbers.insert page pages.sizes.size, pages.sizes.push job.duration⟩

def Pages.number (pages : Pages) (page : Option String) : Nat :=
  (page.bind pages.numbers.get?).getD 0

/-- What the checker knows of an instance and an objective that it has admitted. -/
structure Admitted (I : Instance) (objective : Objective) : Prop extends I.WellFormed where
  due_not_negative : ∀ job ∈ I.jobs, 0 ≤ job.due.getD 0
  page_size : ∀ job ∈ I.jobs, job.page.isSome →
    (Pages.of I.jobs).sizes[(Pages.of I.jobs).number job.page]? = some job.duration
  broadcast : objective = .broadcast → I.hasRules = false ∧ ∀ job ∈ I.jobs, job.page.isSome

def checkInstance (I : Instance) (objective : Objective) : Checked Unit := do
  let pages := Pages.of I.jobs
  require (isDistinct (I.jobs.map (·.name))) "two jobs have the same name"
  requireAll I.jobs fun job => do
    require (0 ≤ job.duration ∧ 0 ≤ job.release ∧ 0 ≤ job.weight ∧ 0 ≤ job.due.getD 0)
      s!"job '{job.name}' has a negative number"
    require (job.page.isSome → pages.sizes[pages.number job.page]? = some job.duration)
      s!"the page of job '{job.name}' has two sizes"
  require (∀ period ∈ I.breaks, period.1 ≤ period.2) "a break ends before its start"
  require (objective = .broadcast → I.hasRules = false ∧ I.jobs.all (·.page.isSome))
    "broadcast needs a page for every request, and knows no workshop's rules"

theorem checkInstance_sound {I : Instance} {objective : Objective}
    (ok : checkInstance I objective = .ok ()) : Admitted I objective := by
  simp only [checkInstance, bind_ok, require_ok, requireAll_ok, exists_unit, List.all_eq_true] at ok
  obtain ⟨names, jobs, breaks, broadcast⟩ := ok
  exact ⟨⟨List.pairwise_map.1 (nodup_of_isDistinct names), by grind, by grind, breaks⟩,
    by grind, by grind, broadcast⟩

theorem Instance.WellFormed.nodup {I : Instance} (h : I.WellFormed) : I.jobs.Nodup :=
  h.names_differ.imp (by grind)

theorem workingTime_nonneg (breaks : List (Rat × Rat)) (start stop : Rat) :
    0 ≤ workingTime breaks start stop := by
  fun_induction workingTime <;> grind

theorem workingTime_nil {start stop : Rat} (h : start ≤ stop) :
    workingTime [] start stop = stop - start := by
  unfold workingTime; grind

end Minsum
