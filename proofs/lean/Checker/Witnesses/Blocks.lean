import Checker.Basic.Lists
import Checker.Parts

/-!
# The witness `blocks`

Bounds on disjoint sets of jobs add up: a schedule, cut down to each set, is still valid.
-/

namespace Minsum

/-- A set of jobs, whose own witness counts time from `origin`. -/
structure Block where
  jobs : List Nat
  origin : Nat

def Block.problem (block : Block) (p : Problem) : Problem :=
  let shifted job :=
    { p.task job with release := p.release job - block.origin, due := p.due job - block.origin }
  .ofItems block.jobs shifted p.isStep p.isBroadcast

namespace Blocks

def addUp (p : Problem) (sum : Int) : List (Block × (Problem → Checked Int)) → Checked Int
  | [] => pure sum
  | (block, derive) :: rest => do
    require (∀ job ∈ block.jobs, block.origin ≤ p.release job)
      s!"a block counts time from {block.origin}, which is after a job's release"
    addUp p (sum + (← derive (block.problem p))) rest

def derive (blocks : List (Block × (Problem → Checked Int))) (p : Problem) : Checked Int := do
  let jobs := blocks.flatMap (·.1.jobs)
  require ((∀ job ∈ jobs, job < p.size) ∧ isDistinct jobs)
    "a block holds a job that is unknown or repeated"
  addUp p 0 blocks

variable {p : Problem} {start : Nat → Nat} {blocks : List (Block × (Problem → Checked Int))}

private theorem block_le (wellFormed : p.WellFormed) (valid : p.Valid start) {block : Block}
    {derive : Problem → Checked Int} {bound : Int} (sound : Sound derive)
    (once : block.jobs.Nodup) (known : ∀ job ∈ block.jobs, job < p.size)
    (early : ∀ job ∈ block.jobs, block.origin ≤ p.release job)
    (ok : derive (block.problem p) = .ok bound) :
    bound ≤ sumOver block.jobs fun job => p.cost job (start job + p.duration job) := by
  have facts job (mem : job ∈ block.jobs) := And.intro (early job mem) <|
    And.intro (valid.released job (known job mem)) (wellFormed.job (known job mem))
  simp only [Task.WellFormed] at facts
  have part : (block.problem p).WellFormed :=
    Problem.wellFormed_ofItems (by grind [Task.WellFormed]) fun shares =>
      ⟨wellFormed.broadcast_ramp shares,
        fun a ha b hb => wellFormed.one_size shares a (known a ha) b (known b hb)⟩
  refine Int.le_trans ((sound _ _ part ok).le_sum (start · - block.origin) (by grind) ?_) ?_
  · exact (valid.apart once known).imp_of_mem (by grind [Task.Apart])
  · refine sumOver_le fun job mem => ?_
    have := facts job mem
    have late : start job - block.origin + p.duration job - (p.due job - block.origin) =
      start job + p.duration job - p.due job := by grind
    simp only [Problem.cost, Task.cost, late]
    grind

private theorem addUp_le (wellFormed : p.WellFormed) (valid : p.Valid start) {sum bound : Int}
    (sound : ∀ block ∈ blocks, Sound block.2) (once : (blocks.flatMap (·.1.jobs)).Nodup)
    (known : ∀ job ∈ blocks.flatMap (·.1.jobs), job < p.size)
    (ok : addUp p sum blocks = .ok bound) :
    bound ≤ sum + sumOver (blocks.flatMap (·.1.jobs)) fun job =>
      p.cost job (start job + p.duration job) := by
  induction blocks generalizing sum with
  | nil => simp_all [addUp]
  | cons block rest ih =>
    simp only [addUp, bind_ok, require_ok, exists_unit] at ok
    simp only [List.flatMap_cons, List.nodup_append, List.forall_mem_append, List.forall_mem_cons,
      sumOver_append] at sound once known ⊢
    obtain ⟨early, own, derived, ok⟩ := ok
    have := block_le wellFormed valid sound.1 once.1 known.1 early derived
    have := ih sound.2 once.2.1 known.2 ok
    omega

theorem sound (each : ∀ block ∈ blocks, Sound block.2) : Sound (derive blocks) := by
  intro p bound wellFormed ok start valid
  simp only [derive, bind_ok, require_ok, exists_unit] at ok
  obtain ⟨⟨known, distinct⟩, ok⟩ := ok
  have once := nodup_of_isDistinct distinct
  refine Int.le_trans (addUp_le wellFormed valid each once known ok) ?_
  rw [Int.zero_add]
  exact sumOver_le_of_subset once (fun job mem => p.mem_jobs.2 (known job mem))
    fun _ _ => Int.natCast_nonneg _

end Blocks

end Minsum
