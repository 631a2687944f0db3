import Checker.Basic.Scaling
import Program.Jobs
import Program.Sha256

/-!
# The digest of an instance, as docs/certificates.md defines it

The theorem does not need it, for it is about the jobs that were given. But a certificate that was
made for other jobs should be rejected as such, by both checkers alike.
-/

namespace Minsum

/-- A JSON string in ASCII. -/
private def quote (text : String) : String :=
  let unit (code : Nat) := "\\u" ++ Sha256.hex 4 code
  let escapes := "\"\\\x08\x0c\n\r\t".toList.zip "\"\\bfnrt".toList
  let write (out : String) (char : Char) :=
    if ' ' ≤ char && char ≤ '~' && char != '"' && char != '\\' then out.push char
    else if let some letter := escapes.lookup char then (out.push '\\').push letter
    else if char.toNat < 0x10000 then out ++ unit char.toNat
    else out ++ unit (0xD800 + (char.toNat - 0x10000) / 0x400) ++ unit (0xDC00 + char.toNat % 0x400)
  (text.foldl write "\"").push '"'

private def row {α : Type} (items : List α) (write : α → String) : String :=
  "[" ++ ",".intercalate (items.map write) ++ "]"

private def rulesText (I : Stated) (time : Rat → String) : String :=
  let families := I.families.toList
  let sources := families.map some
  let sources := if I.currentFamily ∈ sources then sources else sources ++ [I.currentFamily]
  let number := Std.HashMap.ofList sources.zipIdx
  let position := Std.HashMap.ofList (I.jobs.map (·.name)).zipIdx
  let changeover source family :=
    if source = some family then 0 else I.table.getD (source, family) 0
  let breaks := I.breaks.mergeSort fun a b => a.1 < b.1 || a.1 == b.1 && a.2 ≤ b.2
  row (write := id) [
    row I.jobs fun job => toString (if job.duration = 0 then 0 else number[some job.family]!),
    row I.jobs fun job => time (if job.duration = 0 then 0 else job.setup),
    row I.jobs fun job => row (job.after.map (position[·]!)).mergeSort toString,
    row I.jobs (·.latestEnd.elim "null" time),
    row I.jobs (·.fixedStart.elim "null" time),
    row I.jobs (toString ·.unbroken),
    row (if I.changeovers.isSome then sources else []) fun source =>
      row families (time <| changeover source ·),
    toString number[I.currentFamily]!,
    row breaks.eraseReps fun (start, stop) => row [start, stop] time,
    time I.now]

def Stated.digest (I : Stated) : String :=
  let ofJobs := I.jobs.flatMap fun job => [job.release, job.duration, job.due.getD 0, job.setup,
    job.latestEnd.getD 0, job.fixedStart.getD 0].filter (·.den != 1)
  let timeScale := commonDenominator <|
    I.now :: I.table.values ++ I.breaks.flatMap (fun (start, stop) => [start, stop]) ++ ofJobs
  let weightScale := commonDenominator (I.jobs.map (·.weight))
  let time value := toString (scaled timeScale value)
  let columns := [
    toString timeScale, toString weightScale,
    row I.jobs (quote ·.name), row I.jobs (time ·.release), row I.jobs (time ·.duration),
    row I.jobs (toString <| scaled weightScale ·.weight),
    row I.jobs (·.due.elim "null" time), row I.jobs (·.page.elim "null" quote)]
  "sha256:" ++ Sha256.of (row (columns ++ if I.hasRules then [rulesText I time] else []) id)

end Minsum
