import Program.Json

/-! # From JSON to values. An error names the path to its place -/

namespace Minsum

abbrev Reader (α : Type) := Json → Checked α

namespace Json

variable {α : Type}

def text : Reader String
  | .str value => pure value
  | _ => throw "expected a string"

def flag : Reader Bool
  | .bool value => pure value
  | _ => throw "expected true or false"

private def digits? (chars : List Char) : Option Nat :=
  if !chars.isEmpty && chars.all Char.isDigit then
    some (chars.foldl (fun value char => 10 * value + (char.toNat - 48)) 0)
  else none

/-- A string such as "12", "1.5" or "7/3". -/
private def unsigned? (chars : List Char) : Option Rat := do
  let (front, rest) := chars.span Char.isDigit
  let whole ← digits? front
  match rest with
  | [] => return whole
  | '.' :: places => return whole + mkRat (← digits? places) (10 ^ places.length)
  | '/' :: below => if below.head? = '0' then none else return mkRat whole (← digits? below)
  | _ => none

def rational : Reader Rat
  | .int value => pure value
  | .str value =>
    let number := match value.toList with
      | '-' :: rest => (-·) <$> unsigned? rest
      | chars => unsigned? chars
    number.elim (throw "expected an exact number") pure
  | _ => throw "expected an exact number"

def integer : Reader Int
  | .int value => pure value
  | json@(.str value) => do
    require (value.all fun char => char.isDigit || char == '-') "expected a whole number"
    return (← json.rational).num
  | _ => throw "expected a whole number"

def natural : Reader Nat := fun json => do
  let value ← json.integer
  require (0 ≤ value) "expected a number from 0"
  return value.toNat

def amount : Reader Rat := fun json => do
  let value ← json.rational
  require (0 ≤ value.num) "expected a number from 0"
  return value

def orNull (reader : Reader α) : Reader (Option α)
  | .null => pure none
  | json => some <$> reader json

@[specialize] def array (reader : Reader α) : Reader (Array α)
  | .arr items => items.mapIdxM fun index item => (reader item).mapError (s!"{index}: " ++ ·)
  | _ => throw "expected an array"

@[inline] def list (reader : Reader α) : Reader (List α) := fun json =>
  Array.toList <$> array reader json

/-- Require an object that has no keys but these. -/
def only (json : Json) (keys : List String) : Checked Unit := do
  let .obj members := json | throw "expected an object"
  members.forM fun (key, _) => require (keys.contains key) s!"{key}: there is no such key"

/-- Read an object's member. Only one with a default may be absent. -/
def get (json : Json) (key : String) (reader : Reader α) (default : Option α := none) :
    Checked α := do
  let .obj members := json | throw "expected an object"
  match members.find? (·.1 == key) with
  | some (_, member) => (reader member).mapError (s!"{key}: " ++ ·)
  | none => default.elim (throw s!"{key}: this key is missing") pure

end Json

end Minsum
