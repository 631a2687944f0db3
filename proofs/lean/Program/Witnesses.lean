import Checker.Witness
import Program.Reading

/-! # Reading witnesses -/

namespace Minsum

open Json

private def readTariff : Reader Tariff := fun json => do
  json.only ["denominator", "ends", "rates"]
  return ⟨← json.get "denominator" natural, ← json.get "ends" (array natural),
    ← json.get "rates" (array natural)⟩

private def readSizeClass : Reader SizeClass := fun json => do
  json.only ["size", "grid"]
  return ⟨← json.get "size" natural, ← json.get "grid" natural⟩

private def readStage : Reader Walks.Stage := fun json => do
  json.only ["pairs", "tracked", "multipliers"]
  return ⟨← json.get "pairs" flag, ← json.get "tracked" (list natural),
    ← json.get "multipliers" (array integer)⟩

private def readStretch : Reader Neighbours.Stretch := fun json => do
  json.only ["job", "first", "last"]
  return ⟨← json.get "job" natural, ← json.get "first" natural, ← json.get "last" integer⟩

private def readMemory : Reader Workshop.Memory := fun json => do
  json.only ["job", "through"]
  return ⟨← json.get "job" natural, ← json.get "through" (list natural)⟩

private def readSieve : Reader Workshop.Routes.Stage := fun json => do
  json.only ["multipliers", "link_prices", "memories"]
  return ⟨← json.get "multipliers" (array integer), ← json.get "link_prices" (list natural),
    ← json.get "memories" (list readMemory)⟩

private def readBlock (readWitness : Reader Witness) : Reader (Block × Witness) := fun json => do
  json.only ["jobs", "origin", "witness"]
  return (⟨← json.get "jobs" (list natural), ← json.get "origin" natural⟩,
    ← json.get "witness" readWitness)

private def readCase (readWitness : Reader Witness) : Reader Branch := fun json => do
  match ← readWitness json with
  | .tolls tolls => return .tolls tolls
  | .branch branch => return branch
  | _ => throw "a branch holds only tolls or a branch"

partial def readWitness : Reader Witness := fun json => do
  let only (keys : List String) := json.only ("kind" :: keys)
  match ← json.get "kind" text with
  | "aligned-prices" =>
    only ["classes", "tariff", "exchanges"]
    return .alignedPrices ⟨← json.get "classes" (array readSizeClass),
      ← json.get "tariff" readTariff, ← json.get "exchanges" flag⟩
  | "blocks" =>
    only ["blocks"]
    return .blocks (← json.get "blocks" (list (readBlock readWitness)))
  | "branch" =>
    only ["job", "time", "before", "after"]
    return .branch <| .split (← json.get "job" natural) (← json.get "time" natural)
      (← json.get "before" (readCase readWitness)) (← json.get "after" (readCase readWitness))
  | "busy-time" =>
    only []
    return .busyTime
  | "coarse" =>
    only ["tick", "witness"]
    return .coarse (← json.get "tick" natural) (← json.get "witness" readWitness)
  | "neighbours" =>
    only ["denominator", "horizon", "multipliers", "watched", "registers"]
    return .neighbours ⟨← json.get "denominator" natural, ← json.get "horizon" natural,
      ← json.get "multipliers" (array integer), ← json.get "watched" (list readStretch),
      ← json.get "registers" (list (list readStretch))⟩
  | "only" =>
    only ["jobs", "setups", "witness"]
    return .only ⟨← json.get "jobs" (array natural), ← json.get "setups" (array (array natural))⟩
      (← json.get "witness" readWitness)
  | "prices" =>
    only ["tariff"]
    return .prices (← json.get "tariff" readTariff)
  | "relaxed" =>
    only ["hard", "witness"]
    return .relaxed (← json.get "hard" flag) (← json.get "witness" readWitness)
  | "routes" =>
    only ["cost", "denominator", "horizon", "stages"]
    return .routes ⟨← json.get "cost" integer, ← json.get "denominator" integer,
      ← json.get "horizon" integer, ← json.get "stages" (list readSieve)⟩
  | "subsets" =>
    only ["ceiling", "tariff"]
    return .subsets (← json.get "ceiling" integer)
      (← json.get "tariff" readTariff (some ⟨1, #[], #[]⟩))
  | "tolls" =>
    only ["tariff", "tolls"]
    return .tolls ⟨← json.get "tariff" readTariff, ← json.get "tolls" (array readTariff)⟩
  | "walks" =>
    only ["cost", "denominator", "stages"]
    return .walks ⟨← json.get "cost" integer, ← json.get "denominator" integer,
      ← json.get "stages" (list readStage)⟩
  | kind => throw s!"there is no witness of kind '{kind}'"

end Minsum
