/-! # SHA-256, as FIPS 180-4 defines it -/

namespace Minsum.Sha256

private def primes : List Nat :=
  (List.range' 2 310).filter fun n => (List.range' 2 (n - 2)).all (n % · != 0)

/-- The first 32 bits after the point in a root of a prime. -/
private def rootBits (degree prime : Nat) : UInt32 :=
  .ofNat <| (36).foldRev (init := 0) fun bit _ root =>
    if (root + 2 ^ bit) ^ degree ≤ prime <<< (32 * degree) then root + 2 ^ bit else root

private def roundConstants : Array UInt32 := (primes.map (rootBits 3)).toArray

@[inline] private def rotate (word by_ : UInt32) : UInt32 := word >>> by_ ||| word <<< (32 - by_)

private def words (bytes : ByteArray) (offset : Nat) : Array UInt32 :=
  (64).fold (init := .emptyWithCapacity 64) fun i _ w => w.push <|
    if i < 16 then
      let byte k := bytes[offset + 4 * i + k]!.toUInt32
      byte 0 <<< 24 ||| byte 1 <<< 16 ||| byte 2 <<< 8 ||| byte 3
    else
      let (x, y) := (w[i - 15]!, w[i - 2]!)
      w[i - 16]! + (rotate x 7 ^^^ rotate x 18 ^^^ x >>> 3) + w[i - 7]! +
        (rotate y 17 ^^^ rotate y 19 ^^^ y >>> 10)

private def rounds (w : Array UInt32) (i : Nat) (a b c d e f g h : UInt32) : Array UInt32 :=
  if i < 64 then
    let first := h + (rotate e 6 ^^^ rotate e 11 ^^^ rotate e 25) + (e &&& f ^^^ ~~~e &&& g) +
      roundConstants[i]! + w[i]!
    let second := (rotate a 2 ^^^ rotate a 13 ^^^ rotate a 22) + (a &&& b ^^^ a &&& c ^^^ b &&& c)
    rounds w (i + 1) (first + second) a b c (d + first) e f g
  else #[a, b, c, d, e, f, g, h]

/-- The lowest hexadecimal digits of a number. -/
def hex (digits value : Nat) : String :=
  .ofList ((List.range digits).reverse.map fun place => (value >>> (4 * place) % 16).digitChar)

def of (text : String) : String :=
  let size := text.utf8ByteSize
  let length := (List.range 8).reverse.map fun place => UInt8.ofNat ((8 * size) >>> (8 * place))
  let bytes := text.toUTF8 ++
    (0x80 :: List.replicate (63 - (size + 8) % 64) 0 ++ length).toByteArray
  let state := (bytes.size / 64).fold (init := ((primes.take 8).map (rootBits 2)).toArray)
    fun block _ s =>
      s.zipWith (· + ·) <|
        rounds (words bytes (64 * block)) 0 s[0]! s[1]! s[2]! s[3]! s[4]! s[5]! s[6]! s[7]!
  String.join (state.toList.map (hex 8 ·.toNat))

end Minsum.Sha256
