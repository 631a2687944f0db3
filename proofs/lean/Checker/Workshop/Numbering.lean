import Checker.Instances

/-! # Numbers for the jobs and families of an instance. They are checked, not proved -/

namespace Minsum

/-- The families of the jobs that need the machine, in the order of their first jobs. -/
def Instance.families (I : Instance) : Array String :=
  Prod.fst <| I.jobs.foldl (init := (#[], ({} : Std.HashSet String))) fun (found, seen) job =>
    if job.duration = 0 || seen.contains job.family then (found, seen)
    else (found.push job.family, seen.insert job.family)

structure Numbering where
  jobs : Array Job
  places : Std.HashMap String Nat
  families : Array String
  /-- What the machine can be set up for: the families, and then the current one if it is new. -/
  sources : Array (Option String)
  numbers : Std.HashMap (Option String) Nat

namespace Numbering

def of (I : Instance) : Numbering :=
  let families := I.families
  let sources := families.map some
  let sources := if I.currentFamily ∈ sources then sources else sources.push I.currentFamily
  { jobs := I.jobs.toArray, places := .ofList (I.jobs.map (·.name)).zipIdx
    families, sources, numbers := .ofList sources.toList.zipIdx }

variable (n : Numbering) (I : Instance)

def family (name : Option String) : Nat := n.numbers.getD name 0

/-- The numbers of the job's predecessors, in rising order. -/
def after (job : Job) : List Nat :=
  List.mergeSort <| job.after.filterMap fun name =>
    n.places[name]?.filter (n.jobs[·]?.any (·.name = name))

def changeovers : Array (Array Rat) :=
  I.changeovers.elim #[] fun table => n.sources.map fun source => n.families.map fun family =>
    if source = some family then 0 else table source family

/-- The family's number leads back to it. -/
abbrev Knows (name : Option String) : Prop := n.sources[n.family name]? = some name

abbrev Suits : Prop := n.Knows I.currentFamily ∧ ∀ job ∈ I.jobs, 0 < job.duration →
  n.Knows job.family ∧ n.families[n.family job.family]? = some job.family

theorem mem_after {job : Job} {other : Nat} (mem : other ∈ (of I).after job) :
    ∃ h : other < I.jobs.length, I.jobs[other].name ∈ job.after := by
  simp only [after, List.mem_mergeSort, List.mem_filterMap, Option.filter_eq_some_iff,
    Option.any_eq_true, decide_eq_true_eq] at mem
  obtain ⟨_, listed, -, _, found, rfl⟩ := mem
  obtain ⟨h, rfl⟩ := List.getElem?_eq_some_iff.1 (List.getElem?_toArray ▸ found)
  exact ⟨h, listed⟩

end Numbering

end Minsum
