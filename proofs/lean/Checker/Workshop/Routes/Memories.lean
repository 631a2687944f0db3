import Checker.Basic.Table
import Checker.Workshop.Routes.Route
import Checker.Workshop.Routes.Sift

/-!
# Memories

A state of memory has a bit for each memory of a stage. A job whose bit is set has run. A job that
is remembered through all others has its bit set once it has run. So no schedule's route is turned
away.
-/

namespace Minsum.Workshop

/-- Once it has run the job, a route remembers that for as long as it runs only `through`. -/
structure Memory where
  job : Nat
  through : List Nat

/-- The bits that running a job sets, keeps, forbids and needs. -/
structure Masks where
  sets : Nat
  keeps : Nat
  forbids : Nat
  needs : Nat

def maskOf (test : Memory → Bool) : List Memory → Nat
  | [] => 0
  | memory :: rest => 2 * maskOf test rest + (test memory).toNat

private theorem testBit_maskOf (test : Memory → Bool) (memories : List Memory) (bit : Nat) :
    (maskOf test memories).testBit bit = memories[bit]?.any test := by
  induction memories generalizing bit with
  | nil => simp [maskOf]
  | cons memory rest ih =>
    cases bit with
    | zero => cases h : test memory <;> simp [maskOf, h]
    | succ bit =>
      rw [Nat.testBit_succ, show maskOf test (memory :: rest) / 2 = maskOf test rest by
        have := (test memory).toNat_le; rw [maskOf]; omega]
      exact ih bit

@[inline] def recall (masks : Table Masks) (memory job : Nat) : Option Nat :=
  let masks := masks.get job
  if memory &&& masks.forbids = 0 ∧ memory &&& masks.needs = masks.needs then
    some (memory &&& masks.keeps ||| masks.sets)
  else none

namespace Runs

variable (r : Runs) (memories : List Memory)

abbrev NeverForgets (memory : Memory) : Prop :=
  ∀ job < r.size, job = memory.job ∨ job ∈ memory.through

def masks : Table Masks := .of 0 r.size fun job =>
  { sets := maskOf (·.job = job) memories
    keeps := maskOf (job ∈ ·.through) memories
    forbids := maskOf (fun memory => memory.job = job ∨ r.IsLink job memory.job) memories
    needs := maskOf (fun memory => r.IsLink memory.job job && r.NeverForgets memory) memories }

variable {r memories}

/-- The state of memory is true of the jobs that are `done`. -/
private def Recalls (r : Runs) (memories : List Memory) (state : Nat) (done : List Nat) : Prop :=
  ∀ bit memory, memories[bit]? = some memory →
    (state.testBit bit → memory.job ∈ done) ∧
      (r.NeverForgets memory → memory.job ∈ done → state.testBit bit)

private theorem Recalls.step
    {state job : Nat} {done : List Nat} (recalls : r.Recalls memories state done)
    (known : job < r.size) (new : ∀ other ∈ done, other ≠ job ∧ ¬ r.IsLink job other)
    (ready : ∀ before, r.IsLink before job → before ∈ done) :
    ∃ next, recall (r.masks memories) state job = some next ∧
      r.Recalls memories next (done ++ [job]) := by
  simp only [recall, masks, Table.get_of]
  refine ⟨_, if_pos ⟨Nat.eq_of_testBit_eq fun bit => ?forbids,
    Nat.eq_of_testBit_eq fun bit => ?needs⟩, fun bit memory found => ?recalls⟩
  case forbids =>
    rw [Nat.testBit_and, testBit_maskOf, Nat.zero_testBit, Bool.and_eq_false_imp]
    intro isSet
    cases found : memories[bit]? with
    | none => rfl
    | some memory => exact decide_eq_false (not_or.2 (new _ ((recalls _ _ found).1 isSet)))
  case needs =>
    rw [Nat.testBit_and, testBit_maskOf, Bool.and_eq_right_iff_imp, Option.any_eq_true]
    rintro ⟨memory, found, needed⟩
    simp only [Bool.and_eq_true, decide_eq_true_eq] at needed
    exact (recalls _ _ found).2 needed.2 (ready _ needed.1)
  case recalls =>
    obtain ⟨ran, remembered⟩ := recalls _ _ found
    simp only [Nat.testBit_or, Nat.testBit_and, testBit_maskOf, found, Option.any_some,
      Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq, List.mem_append, List.mem_singleton]
    refine ⟨Or.imp_left (ran ·.1), fun lasts mem => ?_⟩
    obtain own | through := lasts job known
    · exact .inr own.symm
    · exact mem.imp_left fun mem => ⟨remembered lasts mem, through⟩

theorem IsRoute.allowed {horizon : Nat} {omitted : Nat → Option Nat}
    {total : Int} {route : List Visit} (isRoute : r.IsRoute horizon omitted total route)
    (memories : List Memory) : RouteNetwork.Allowed (recall (r.masks memories)) 0 route := by
  suffices ∀ rest front state, route = front ++ rest →
      r.Recalls memories state (front.map (·.job)) →
      RouteNetwork.Allowed (recall (r.masks memories)) state rest from
    this _ [] 0 rfl (by simp [Recalls])
  intro rest
  induction rest with
  | nil => simp [RouteNetwork.Allowed]
  | cons visit rest ih =>
    rintro front state rfl recalls
    obtain ⟨-, later, earlier⟩ :=
      List.pairwise_append.1 (isRoute.timed.apart.2.and (List.pairwise_map.1 isRoute.once))
    have ⟨⟨known, long⟩, _⟩ := isRoute.runs visit (by simp)
    obtain ⟨next, recalled, recalls⟩ := recalls.step known
      (List.forall_mem_map.2 fun other mem =>
        have h := earlier other mem visit (.head _)
        ⟨h.2, fun link => h.1.2 link.1⟩)
      fun before link => by
        obtain ⟨other, mem, rfl, ends⟩ := isRoute.linked visit (by simp) before link
        refine List.mem_map_of_mem ((List.mem_append.1 mem).resolve_right fun mem => ?_)
        obtain rfl | mem := List.mem_cons.1 mem
        · omega
        · exact (List.rel_of_pairwise_cons later mem).1.2 link.1
    exact ⟨next, recalled, ih (front ++ [visit]) next (by simp) (by simpa using recalls)⟩

end Runs

end Minsum.Workshop
