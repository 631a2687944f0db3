import Checker.Workshop.Numbering
import Program.Reading

/-! # Reading the file that `minsum show --out` writes -/

namespace Minsum

open Json

/-- An instance, with the entries of its table of changeovers, which the digest needs. -/
structure Stated extends Instance where
  table : Std.HashMap (Option String × String) Rat

private def readJob : Reader Job := fun json => do
  json.only ["name", "duration", "release", "weight", "due", "page", "family", "setup", "after",
    "latest_end", "fixed_start", "unbroken"]
  let name ← json.get "name" text
  require (name ≠ "") "name: it is empty"
  return {
    name
    duration := ← json.get "duration" amount
    release := ← json.get "release" amount (some 0)
    weight := ← json.get "weight" amount (some 1)
    due := ← json.get "due" (orNull amount) (some none)
    page := ← json.get "page" (orNull text) (some none)
    family := (← json.get "family" (orNull text) (some none)).getD name
    setup := ← json.get "setup" amount (some 0)
    after := (← json.get "after" (list text) (some [])).eraseDups
    latestEnd := ← json.get "latest_end" (orNull amount) (some none)
    fixedStart := ← json.get "fixed_start" (orNull amount) (some none)
    unbroken := ← json.get "unbroken" flag (some false) }

/-- The row "start" is the first job's, unless a family has that name. -/
private def readSetup (isStartAFamily : Bool) : Reader ((Option String × String) × Rat) :=
  fun json => do
    json.only ["from", "to", "time"]
    let source := (← json.get "from" (orNull text)).filter (isStartAFamily || · != "start")
    return ((source, ← json.get "to" text), ← json.get "time" amount)

private def readBreak : Reader (Rat × Rat) := fun json => do
  json.only ["start", "end"]
  return (← json.get "start" amount, ← json.get "end" amount)

/-- The specification would ignore an unknown predecessor, and take a missing changeover as 0. -/
private def Stated.requireComplete (I : Stated) : Checked Unit := do
  if I.jobs.any (·.after ≠ []) then
    let names := Std.HashSet.ofList (I.jobs.map (·.name))
    requireAll I.jobs fun job => requireAll job.after fun name =>
      require (name ∈ names) s!"job '{job.name}' is to follow '{name}', which is not among the jobs"
  if I.changeovers.isSome then
    let families := I.families.toList
    let hasFirstRow := I.currentFamily.isSome || I.table.keys.any (·.1.isNone)
    let sources := (if hasFirstRow then [I.currentFamily] else []) ++ families.map some
    requireAll sources fun source => requireAll families fun family =>
      require (source = some family ∨ (source, family) ∈ I.table)
        s!"the setups have no changeover from '{source.getD "start"}' to '{family}'"

def readInstance : Reader Stated := fun json => do
  require ((← json.get "format" text (some "")) = "minsum-instance")
    "these are not jobs as `minsum show --out jobs.json` writes them"
  require ((← json.get "version" pure) matches .int 1) "version: this checker reads version 1"
  -- The keys of the second line only say how to display times.
  json.only ["format", "version", "jobs", "setups", "breaks", "now", "current_family",
    "unit", "origin", "timezone", "offsets", "hours"]
  let jobs ← json.get "jobs" (list readJob)
  let setups ← json.get "setups" (orNull (list (readSetup (jobs.any (·.family == "start")))))
    (some none)
  let table := Std.HashMap.ofList (setups.getD [])
  require (table.size = (setups.getD []).length) "the setups state a changeover twice"
  let I : Stated := {
    jobs, table
    changeovers := setups.map fun _ source family => table.getD (source, family) 0
    breaks := ← json.get "breaks" (list readBreak) (some [])
    now := ← json.get "now" amount (some 0)
    currentFamily := ← json.get "current_family" (orNull text) (some none) }
  I.requireComplete
  return I

end Minsum
