import Checker.Basic.Checked

/-!
# JSON

Nothing under `Program/` is proved. This parser is here because Lean's own would add the whole
compiler to the program, and takes the last of two equal keys.
-/

namespace Minsum

inductive Json
  | null
  | bool (value : Bool)
  | int (value : Int)
  /-- A number with a fraction or an exponent. No format of ours reads one. -/
  | float
  | str (value : String)
  | arr (items : Array Json)
  | obj (members : Array (String × Json))
  deriving Inhabited

namespace Json

/-- Reads bytes from a position. -/
private abbrev Parser := ReaderT ByteArray (EStateM String Nat)

@[inline] private def peek : Parser Char := do
  let (bytes, position) := (← read, ← get)
  return if h : position < bytes.size then .ofUInt8 bytes[position] else '\x00'

@[inline] private def advance : Parser Unit := modify (· + 1)

private def fail {α : Type} (cause : String) : Parser α := do throw s!"{cause} at byte {← get}"

@[specialize] private partial def skipWhile (test : Char → Bool) : Parser Unit := do
  if test (← peek) then advance; skipWhile test

@[inline] private def accept (char : Char) : Parser Bool := do
  if (← peek) = char then advance; return true else return false

@[inline] private def expect (char : Char) : Parser Unit := do
  unless ← accept char do fail s!"expected '{char}'"

private def spaces : Parser Unit := skipWhile Char.isWhitespace

private partial def digitsAfter (value : Nat) : Parser Nat := do
  let char ← peek
  if char.isDigit then advance; digitsAfter (10 * value + (char.toNat - 48)) else return value

private def digits : Parser Nat := do
  unless (← peek).isDigit do fail "expected a value"
  digitsAfter 0

private def number : Parser Json := do
  let isNegative ← accept '-'
  let size ← (do if ← accept '0' then pure 0 else digits)
  let hasFraction ← accept '.'
  if hasFraction then discard digits
  if ← accept 'e' <||> accept 'E' then
    discard (accept '+' <||> accept '-')
    discard digits
    return .float
  return if hasFraction then .float else .int (if isNegative then -size else size)

private def hexUnit : Parser Nat :=
  (4).foldM (init := 0) fun _ _ unit => do
    let some digit :=
      "0123456789abcdef".toList.idxOf? (← peek).toLower | fail "expected a hex digit"
    advance
    return 16 * unit + digit

private def escaped : Parser Char := do
  if ← accept 'u' then
    let unit ← hexUnit
    if unit / 0x800 != 0xD800 / 0x800 then return .ofNat unit
    expect '\\'; expect 'u'
    let low ← hexUnit
    unless unit < 0xDC00 && low / 0x400 = 0xDC00 / 0x400 do fail "half of a surrogate pair"
    return .ofNat (0x10000 + unit % 0x400 * 0x400 + low % 0x400)
  let some char := ("\"\\/bfnrt".toList.zip "\"\\/\x08\x0c\n\r\t".toList).lookup (← peek)
    | fail "an unknown escape"
  advance
  return char

/-- The rest of a string, up to and with its closing quote. -/
private partial def stringAfter (front : String) : Parser String := do
  let first ← get
  skipWhile fun char => char != '"' && char != '\\' && ' ' ≤ char
  let some plain := String.fromUTF8? ((← read).extract first (← get)) | fail "this is not UTF-8"
  let text := if front.isEmpty then plain else front ++ plain
  if ← accept '\\' then stringAfter (text.push (← escaped)) else expect '"'; return text

@[specialize] private partial def itemsAfter {α : Type} (item : Parser α) (close : Char)
    (found : Array α) : Parser (Array α) := do
  let found := found.push (← item)
  spaces
  if ← accept ',' then itemsAfter item close found else expect close; return found

@[inline] private def items {α : Type} (item : Parser α) (close : Char) : Parser (Array α) := do
  advance; spaces
  if ← accept close then return #[] else itemsAfter item close #[]

private def word (text : String) (meaning : Json) : Parser Json := do
  text.toList.forM expect
  return meaning

private partial def value (depthLeft : Nat) : Parser Json := do
  if depthLeft = 0 then fail "nested too deeply"
  spaces
  match ← peek with
  | 'n' => word "null" .null
  | 't' => word "true" (.bool true)
  | 'f' => word "false" (.bool false)
  | '"' => advance; return .str (← stringAfter "")
  | '[' => return .arr (← items (value (depthLeft - 1)) ']')
  | '{' =>
    let members ← items (close := '}') do
      spaces; expect '"'
      let key ← stringAfter ""
      spaces; expect ':'
      return (key, ← value (depthLeft - 1))
    -- Readers disagree on which of two equal keys counts, so they could see different claims.
    if members.size.any fun i _ => members.any (·.1 == members[i].1) (stop := i) then
      fail "an object has the same key twice"
    return .obj members
  | _ => number

def parse (bytes : ByteArray) : Checked Json :=
  let document : Parser Json := do
    if bytes.extract 0 3 == "\uFEFF".toUTF8 then set 3
    let json ← value 200
    spaces
    if (← get) < bytes.size then fail "expected the end"
    return json
  match document bytes 0 with
  | .ok json _ => .ok json
  | .error cause _ => .error s!"this is not JSON: {cause}"

end Json

end Minsum
