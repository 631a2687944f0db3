import Checker.Basic.Loops
import Checker.Neighbours.Registers
import Checker.Orders

/-!
# The best walk, found tick by tick

A walk's *gain* is that of the empty walk, plus its credits, less its scaled costs. Gains are
natural numbers, which are much quicker than integers beyond 2^31. One that would fall below 0 stays
at 0, and 0 also stands for "no walk". Either can only raise a gain, which is sound.
-/

namespace Minsum.Neighbours

/-- The greatest of `most` and the values that pass. Only one that would be greater is tested. -/
@[specialize] def maxWhere (count : Nat) (test : Nat → Bool) (f : Nat → Nat) (most := 0) : Nat :=
  match count with
  | 0 => most
  | last + 1 =>
    let value := f last
    maxWhere last test f (if most < value && test last then value else most)

theorem le_maxWhere {count i most : Nat} {test : Nat → Bool} {f : Nat → Nat} (h : i < count)
    (passes : test i) : f i ≤ maxWhere count test f most := by
  suffices f i ≤ most ∨ i < count → f i ≤ maxWhere count test f most from this (.inr h)
  clear h
  fun_induction maxWhere <;> grind

/-- The best gains of the walks that end with one watched run, column by column. -/
structure Run where
  job : Nat
  start : Nat
  gains : Array Nat

@[inline] def Run.gain (run : Run) (column : Nat) : Nat := run.gains.getD column 0

theorem Run.gain_ofFn {job start width column : Nat} {f : Fin width → Nat} (h : column < width) :
    gain ⟨job, start, .ofFn f⟩ column = f ⟨column, h⟩ := by
  simp [gain, h]

/-- The best gains at one time. -/
structure Layer where
  /-- Of all walks that end by then. -/
  best : Nat
  /-- Of those that end just then, with a run that is not watched. -/
  unwatched : Nat
  runs : List Run
  deriving Inhabited

/-- A witness, laid out for looking things up. The sweep is sound for any values here. -/
structure Sweep where
  scale : Nat
  credits : Array Nat
  /-- For each time, the jobs whose runs are watched if they end then. -/
  watched : Array (List Nat)
  registers : List Register
  emptyGain : Nat

namespace Sweep

variable (sweep : Sweep) (p : Problem)

@[inline] def credit (job : Nat) : Nat := sweep.credits.getD job 0

/-- The gain after one more run. -/
@[inline] def extend (gain job stop : Nat) : Nat :=
  gain + sweep.credit job - sweep.scale * p.cost job stop

@[inline] def isRun (job stop : Nat) : Bool := p.release job + p.duration job ≤ stop

/-- A run that is not watched may follow any walk that has ended by its start. -/
def unwatchedGain (earlier : Array Layer) (watched : List Nat) (stop : Nat) : Nat :=
  maxWhere p.size (!watched.contains ·) fun job =>
    if isRun p job stop then
      sweep.extend p (earlier.getD (stop - p.duration job) default).best job stop
    else 0

/-- Only after a watched run do the pair rule and the registers bind. `width` counts the columns. -/
def watchedRun (earlier : Array Layer) (width stop job : Nat) : Run :=
  let start := stop - p.duration job
  let before := earlier.getD start default
  let passage := Passage.of sweep.registers job start stop
  let allowed := before.runs.filter fun last => !p.isRuledOut last.start last.job job
  let plain := if start = p.release job then before.best else before.unwatched
  let gains := Array.ofFn (n := width) fun column =>
    if passage.reaches column then
      let source := passage.source column
      sweep.extend p (max plain (maxOver allowed (·.gain source))) job stop
    else 0
  { job, start, gains }

/-- The last column holds every register, so it stands for all walks. -/
def nextLayer (earlier : Array Layer) (stop : Nat) : Layer :=
  let watched := sweep.watched.getD stop []
  let width := 2 ^ sweep.registers.length
  let unwatched := sweep.unwatchedGain p earlier watched stop
  let runs := (watched.filter (isRun p · stop)).map (sweep.watchedRun p earlier width stop)
  let idle := if stop = 0 then sweep.emptyGain else (earlier.getD (stop - 1) default).best
  { best := max idle (max unwatched (maxOver runs (·.gain (width - 1)))), unwatched, runs }

def layersBefore (time : Nat) : Array Layer :=
  time.fold (fun stop _ earlier => earlier.push (sweep.nextLayer p earlier stop)) #[]

def layer (time : Nat) : Layer := sweep.nextLayer p (sweep.layersBefore p time) time

variable {sweep p}

theorem extend_mono {a b job stop : Nat} (h : a ≤ b) :
    sweep.extend p a job stop ≤ sweep.extend p b job stop :=
  Nat.sub_le_sub_right (Nat.add_le_add_right h _) _

theorem layersBefore_eq (time : Nat) :
    sweep.layersBefore p time = (Array.range time).map (sweep.layer p) := by
  induction time with
  | zero => simp [layersBefore]
  | succ time ih =>
    have : sweep.layersBefore p (time + 1) =
      (sweep.layersBefore p time).push (sweep.layer p time) := Nat.fold_succ ..
    simp [this, ih, Array.range_succ]

theorem layersBefore_get {start stop : Nat} (h : start < stop) :
    (sweep.layersBefore p stop).getD start default = sweep.layer p start := by
  simp [layersBefore_eq, h]

theorem best_zero : sweep.emptyGain ≤ (sweep.layer p 0).best := Nat.le_max_left ..

theorem best_mono {a b : Nat} (h : a ≤ b) : (sweep.layer p a).best ≤ (sweep.layer p b).best := by
  induction h with
  | refl => exact Nat.le_refl _
  | @step b _ ih =>
    rw [← layersBefore_get (Nat.lt_succ_self b)] at ih
    exact Nat.le_trans ih (Nat.le_max_left ..)

theorem unwatched_le_best (time : Nat) :
    (sweep.layer p time).unwatched ≤ (sweep.layer p time).best :=
  Nat.le_trans (Nat.le_max_left ..) (Nat.le_max_right ..)

theorem run_le_best {time : Nat} {run : Run} (mem : run ∈ (sweep.layer p time).runs) :
    run.gain (2 ^ sweep.registers.length - 1) ≤ (sweep.layer p time).best :=
  Nat.le_trans (le_maxOver (fun run : Run => run.gain _) mem)
    (Nat.le_trans (Nat.le_max_right ..) (Nat.le_max_right ..))

end Sweep

end Minsum.Neighbours
