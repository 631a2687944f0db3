import Program.Certificates
import Program.Digest

/-!
# The program `verified-check`

It reads two files, runs `Minsum.check` on them, and prints what `check_sound` then says.
-/

open Minsum

def Minsum.Objective.title : Objective → String
  | .flow => "weighted flow time"
  | .completion => "weighted completion time"
  | .tardiness => "weighted tardiness"
  | .throughput => "weight of late jobs"
  | .broadcast => "weighted wait"

def describe (result : Result) : String :=
  let { machines, speed, .. } := result.listing
  let ratio := result.ratio.elim "" (s!", at most {·} times that bound")
  s!"A feasible schedule on {machines} machine{if machines = 1 then "" else "s"} " ++
    s!"of speed {speed} costs {result.cost}{ratio}."

/-- `Certificate.IsTrue`, in words. -/
def statements (certificate : Certificate) : List String :=
  let (title, bounds) := (certificate.objective.title, certificate.sections.map (·.lowerBound))
  let isOptimal (result : Result) :=
    result.listing.machines = 1 && result.listing.speed = 1 && bounds.contains result.cost
  let optimal := (certificate.sections.flatMap (·.results)).find? isOptimal
  certificate.refutation.toList.map (fun _ => "No schedule keeps all of the rules.") ++
    certificate.sections.flatMap (fun part =>
      s!"No schedule on 1 machine of speed 1 has a {title} below {part.lowerBound}."
        :: part.results.map describe) ++
    optimal.toList.map (s!"So {·.cost} is the optimum on 1 machine of speed 1.")

def verdict (I : Stated) (document : ByteArray) : Checked Certificate := do
  let (certificate, digest) ← Json.parse document >>= readCertificate
  let ordered ← I.inOrder certificate.jobs
  require (digest = Stated.digest { I with toInstance := ordered })
    "the certificate is for other jobs: its digest is not theirs"
  check I.toInstance certificate
  return certificate

def run (jobsPath certificatePath : String) : IO UInt32 := do
  let jobs := Json.parse (← IO.FS.readBinFile jobsPath) >>= readInstance
  let I ← IO.ofExcept (jobs.mapError (s!"{jobsPath}: " ++ ·))
  match verdict I (← IO.FS.readBinFile certificatePath) with
  | .ok certificate => ("Accepted." :: statements certificate).forM IO.println; return 0
  | .error reason => IO.println s!"Rejected: {reason}"; return 1

def main : List String → IO UInt32
  | [jobs, certificate] =>
    try run jobs certificate catch error => IO.eprintln s!"Error: {error}"; return 2
  | _ => do
    IO.eprintln "Usage: proofs/verified-check JOBS.json CERTIFICATE.json"
    return 2
