import Checker.Check
import Program.Witnesses

/-! # Reading certificates of versions 1 and 2, as docs/certificates.md defines them -/

namespace Minsum

open Json

private def readListing : Reader Listing := fun json => do
  json.only ["speed", "machines", "time_scale", "names", "machine", "start", "end"]
  let scale ← json.get "time_scale" natural
  let (names, machine) := (← json.get "names" (array text), ← json.get "machine" (array natural))
  let (start, stop) := (← json.get "start" (array integer), ← json.get "end" (array integer))
  require (0 < scale) "time_scale: it must be positive"
  require ([machine.size, start.size, stop.size].all (· = names.size))
    "the columns differ in length"
  let time (ticks : Int) : Rat := if scale = 1 then ticks else mkRat ticks scale
  return {
    speed := ← json.get "speed" rational
    machines := ← json.get "machines" natural
    runs := names.mapIdx fun i name => ⟨name, machine[i]!, time start[i]!, time stop[i]!⟩ }

private def readResult : Reader Result := fun json => do
  json.only ["schedule", "cost", "ratio"]
  return ⟨← json.get "schedule" readListing, ← json.get "cost" rational,
    ← json.get "ratio" (orNull rational)⟩

private def readSection : Reader Section := fun json => do
  json.only ["lower_bound", "witness", "results"]
  return ⟨← json.get "lower_bound" rational, ← json.get "witness" readWitness,
    ← json.get "results" (list readResult)⟩

private def readObjective : Reader Objective
  | .str "flow" => pure .flow
  | .str "completion" => pure .completion
  | .str "tardiness" => pure .tardiness
  | .str "throughput" => pure .throughput
  | .str "broadcast" => pure .broadcast
  | _ => throw "expected flow, completion, tardiness, throughput or broadcast"

/-- The certificate, and the digest of the jobs that it was made for. -/
def readCertificate : Reader (Certificate × String) := fun json => do
  require ((← json.get "format" text (some "")) = "minsum-certificate")
    "this is not a minsum certificate"
  let keys := ["format", "version", "digest", "objective", "sections"]
  let (refutation, jobs) ← match ← json.get "version" pure with
    | .int 1 => do json.only keys; pure (none, [])
    | .int 2 => do
      json.only (keys ++ ["refutation", "jobs", "about"])
      require ((← json.get "about" pure) matches .obj _) "about: expected an object"
      pure (← json.get "refutation" (orNull readWitness), ← json.get "jobs" (list text))
    | _ => throw "version: this checker reads 1 and 2"
  let (objective, digest) := (← json.get "objective" readObjective, ← json.get "digest" text)
  let sections ← json.get "sections" (list readSection)
  return ({ objective, sections, refutation, jobs }, digest)

end Minsum
