/-!
# Registers

A register names a job at some times. A *column* is a set of registers, written as the bits of a
number. It stands for the walks that leave no other register set.
-/

namespace Minsum.Neighbours

variable {α : Type}

/-- The number whose bits say which of the items pass the test. -/
@[specialize] def bitsOf (test : α → Bool) : List α → Nat
  | [] => 0
  | item :: rest => 2 * bitsOf test rest + (test item).toNat

theorem bitsOf_lt (test : α → Bool) (items : List α) : bitsOf test items < 2 ^ items.length := by
  induction items <;> grind [bitsOf, Bool.toNat_le]

@[simp] theorem testBit_bitsOf (test : α → Bool) (items : List α) (bit : Nat) :
    (bitsOf test items).testBit bit = items[bit]?.any test := by
  induction items generalizing bit with
  | nil => simp [bitsOf]
  | cons item rest ih =>
    cases bit <;> cases h : test item <;> simp [bitsOf, Nat.testBit_succ, Nat.mul_add_div, *]

/-- For each time, the job that is named then. -/
abbrev Register := Array (Option Nat)

@[inline] def Register.name (register : Register) (time : Nat) : Option Nat :=
  register.getD time none

/-- The column holds each register that names, at this time, a job that is done. -/
structure Covers (registers : List Register) (done : List Nat) (time column : Nat) : Prop where
  inside : column < 2 ^ registers.length
  holds : ∀ bit register, registers[bit]? = some register →
    ∀ job ∈ done, register.name time = some job → column.testBit bit

theorem covers_full (registers : List Register) (done : List Nat) (time : Nat) :
    Covers registers done time (2 ^ registers.length - 1) :=
  ⟨Nat.sub_one_lt (Nat.ne_of_gt (Nat.two_pow_pos _)), by grind⟩

/-- The registers that a watched run sets, those that it clears, and those that cannot bar it. -/
structure Passage where
  sets : Nat
  clears : Nat
  harmless : Nat

namespace Passage

@[inline] def of (registers : List Register) (job start stop : Nat) : Passage where
  sets := bitsOf (·.name stop == some job) registers
  clears := bitsOf (fun register => register.name start != register.name stop) registers
  harmless := bitsOf (·.name start != some job) registers

/-- Whether the run can end in this column. -/
@[inline] def reaches (passage : Passage) (column : Nat) : Bool :=
  passage.sets &&& column == passage.sets

/-- The column from which it must then come. -/
@[inline] def source (passage : Passage) (column : Nat) : Nat :=
  (column ||| passage.clears) &&& passage.harmless

variable {registers : List Register} {done : List Nat} {job stop column : Nat}

theorem reaches_of_covers (covers : Covers registers (job :: done) stop column) (start : Nat) :
    (of registers job start stop).reaches column := by
  refine beq_iff_eq.2 (Nat.eq_of_testBit_eq fun bit => ?_)
  have := covers.holds bit
  simp only [of, Nat.testBit_and, testBit_bitsOf]
  cases found : registers[bit]? <;> simp_all

/-- No register bars a job that is not yet done. -/
theorem source_covers (covers : Covers registers (job :: done) stop column) (fresh : job ∉ done)
    (start : Nat) : Covers registers done start ((of registers job start stop).source column) := by
  refine ⟨Nat.and_lt_two_pow _ (bitsOf_lt ..), fun bit register found other mem named => ?_⟩
  have := covers.holds bit register found other (.tail _ mem)
  simp only [source, of, Nat.testBit_and, Nat.testBit_or, testBit_bitsOf, found, Option.any_some]
  grind

end Passage

end Minsum.Neighbours
