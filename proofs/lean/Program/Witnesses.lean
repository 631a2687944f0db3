import Checker.Witness
import Program.Reading

/-! # Reading witnesses. A kind that has no line here is refused -/

namespace Minsum

open Json

private def readTariff : Reader Tariff := fun json => do
  json.only ["denominator", "ends", "rates"]
  return ⟨← json.get "denominator" natural, ← json.get "ends" (array natural),
    ← json.get "rates" (array natural)⟩

private def readStage : Reader Walks.Stage := fun json => do
  json.only ["pairs", "tracked", "multipliers"]
  return ⟨← json.get "pairs" flag, ← json.get "tracked" (list natural),
    ← json.get "multipliers" (array integer)⟩

private def readBlock (readWitness : Reader Witness) : Reader (Block × Witness) := fun json => do
  json.only ["jobs", "origin", "witness"]
  return (⟨← json.get "jobs" (list natural), ← json.get "origin" natural⟩,
    ← json.get "witness" readWitness)

partial def readWitness : Reader Witness := fun json => do
  let only (keys : List String) := json.only ("kind" :: keys)
  match ← json.get "kind" text with
  | "blocks" =>
    only ["blocks"]
    return .blocks (← json.get "blocks" (list (readBlock readWitness)))
  | "coarse" =>
    only ["tick", "witness"]
    return .coarse (← json.get "tick" natural) (← json.get "witness" readWitness)
  | "prices" =>
    only ["tariff"]
    return .prices (← json.get "tariff" readTariff)
  | "subsets" =>
    only ["ceiling", "tariff"]
    return .subsets (← json.get "ceiling" integer)
      (← json.get "tariff" readTariff (some ⟨1, #[], #[]⟩))
  | "walks" =>
    only ["cost", "denominator", "stages"]
    return .walks ⟨← json.get "cost" integer, ← json.get "denominator" integer,
      ← json.get "stages" (list readStage)⟩
  | kind => throw s!"the verified checker does not cover witnesses of kind '{kind}'"

end Minsum
