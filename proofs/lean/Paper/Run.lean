import Paper.Stages

/-!
# Running the stages, for `proofs/stages/`

Each line of input is a case, and each line of output is a JSON object with every stage's value.
A case has three tables, separated by `|`, whose rows are separated by `,`:

* one row of `beta whole tardiness`, where `tardiness` is 0 for flow time;
* a row of `release duration weight due start` for each job, where `start` is from some schedule;
* a row of `job start` for each grain.
-/

open Minsum Minsum.Paper Minsum.Paper.Rounded

def readTables (line : String) : List (List (List Nat)) :=
  (line.splitOn "|").map fun table => (table.splitOn ",").map fun row =>
    (row.splitOn " ").map String.toNat!

def showSlots (slots : List Slot) : String :=
  toString (slots.map fun slot => [slot.job, slot.start])

def showRat (number : Rat) : String := toString [number.num, number.den]

def showObject (fields : List (String × String)) : String :=
  "{" ++ ", ".intercalate (fields.map fun (key, value) => s!"{key.quote}: {value}") ++ "}"

def showRole : Role → String
  | .early => "early" | .maximal => "maximal" | .late => "late"

def showFit (R : Rounded) (pseudo : List Slot) : String :=
  toString <| pseudo.map fun slot =>
    [toString slot.job, toString (R.fitStart pseudo slot), toString (R.fitStop pseudo slot),
      (showRole (R.role (R.maximalOver pseudo slot) slot)).quote]

def runCase (line : String) : Option String := do
  let [[[beta, whole, tardiness]], jobRows, grainRows] := readTables line | none
  let jobs : List (Job × Rat) ← jobRows.zipIdx.mapM fun
    | ([release, duration, weight, due, start], number) =>
      some ({ name := toString number, release, duration, weight, due := some due }, start)
    | _ => none
  let grains : List Slot ← grainRows.mapM fun | [job, start] => some ⟨job, start⟩ | _ => none
  let I : Instance := { jobs := jobs.map (·.1) }
  let start job := (jobs.lookup job).getD 0
  let objective : Objective := if tardiness = 0 then .flow else .tardiness
  let R := roundSizes I objective beta
  let canonical := R.canonicalForm (R.rankFor objective) grains
  let pseudos := (List.range whole).map (R.alphaRound whole · canonical)
  return showObject [
    ("sizes", toString ((List.range R.count).map fun job =>
      [R.release job, R.size job, R.weight job, R.due job])),
    ("aligned", showSlots (R.align I { start, stop := fun job => start job + job.duration })),
    ("value", showRat (R.value whole grains)),
    ("canonical", showSlots canonical),
    ("alpha", toString (pseudos.map showSlots)),
    ("fit", toString (pseudos.map (showFit R))),
    ("speed", showRat R.speed),
    ("ends", toString ((List.range whole).map fun alpha =>
      I.jobs.map (showRat ∘ (augment I objective beta whole alpha grains).stop)))]

def main : IO Unit := do
  for line in ← (← IO.getStdin).lines do
    let some values := runCase line | throw (.userError s!"not a case: {line}")
    IO.println values
