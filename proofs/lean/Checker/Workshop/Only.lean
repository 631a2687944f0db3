import Checker.Workshop.Problem

/-!
# The witness `only`

A bound from some of the jobs alone. The witness states setups for them that are short enough: no
longer than the real one, nor than a way round by any job that is left out.
-/

namespace Minsum.Workshop

/-- `setups[f][i]` is the setup of `jobs[i]` after family `f`. Without rows, there are none. -/
structure Only where
  jobs : Array Nat
  setups : Array (Array Nat)

namespace Only

variable (only : Only) (w : Workshop) (places : Std.HashMap Nat Nat)

abbrev job (place : Nat) : Nat := only.jobs.getD place 0
def setup (family place : Nat) : Nat := (only.setups.getD family #[]).getD place 0

/-- The job's place among the listed ones. `places` only proposes it. -/
def place? (job : Nat) : Option Nat := places[job]?.filter (only.jobs[·]? = some job)

/-- The workshop of the listed jobs, each a family of its own. -/
def part : Workshop where
  tasks := only.jobs.map w.task
  isStep := w.isStep
  rules := only.jobs.mapIdx fun place job =>
    { w.rulesOf job with
      family := place, setup := 0, after := (w.after job).filterMap (only.place? places) }
  changeovers := if only.setups = #[] then #[] else
    ((only.jobs.map w.family).push w.firstFamily).map (only.setups.getD · #[])
  firstFamily := only.jobs.size
  calendar := w.calendar
  now := w.now

abbrev IsShort (family place : Nat) : Prop :=
  only.setup family place ≤ w.setupTime family (only.job place) ∧
    ∀ other < w.size, 0 < w.duration other → only.place? places other = none →
      only.setup family place ≤
        w.setupTime family other + w.duration other + only.setup (w.family other) place

def derive (inner : Workshop → Checked Int) (w : Workshop) : Checked Int := do
  let count := only.jobs.size
  let places := Std.HashMap.ofList only.jobs.toList.zipIdx
  require (allBelow count fun place =>
      only.job place < w.size ∧ only.place? places (only.job place) = some place)
    "a job of the part is unknown or repeated"
  require (only.setups = #[] ∨ only.setups.size = w.families ∧ only.setups.all (·.size = count))
    s!"the setups are not {w.families} rows of {count}"
  requireAll (List.range only.setups.size) fun family => requireAll (List.range count) fun place =>
    require (only.IsShort w places family place) s!"setup {place} after family {family} is too long"
  inner (only.part w places)

variable {only w places} {start : Nat → Nat} {lane : List Nat} {place : Nat}

private theorem of_place {job : Nat} (h : only.place? places job = some place) :
    place < only.jobs.size ∧ only.job place = job := by
  have found := of_decide_eq_true (Option.filter_eq_some_iff.1 h).2
  exact ⟨(Array.getElem?_eq_some_iff.1 found).1, by simp [Only.job, found]⟩

private theorem part_size : (only.part w places).size = only.jobs.size := by
  simp [part, Problem.size]

private theorem part_task (h : place < only.jobs.size) :
    (only.part w places).task place = w.task (only.job place) := by
  rw [Problem.task]; simp [part, job, h]

private theorem part_rules (h : place < only.jobs.size) : (only.part w places).rulesOf place =
    { w.rulesOf (only.job place) with
      family := place, setup := 0
      after := (w.after (only.job place)).filterMap (only.place? places) } := by
  rw [rulesOf]; simp [part, job, h]

private theorem part_stop (h : place < only.jobs.size) :
    (only.part w places).stop place = w.stop (only.job place) := by
  funext start; simp only [stop, Problem.duration, part_task h]; rfl

private theorem part_setupTime {source family : Nat} (h : place < only.jobs.size)
    (row : ((only.jobs.map w.family).push w.firstFamily)[source]? = some family) :
    (only.part w places).setupTime source place ≤ only.setup family place := by
  simp only [setupTime, Workshop.family, part_rules h, Nat.zero_add]
  split
  · exact Nat.zero_le _
  simp only [changeover, part]
  split
  · simp
  · rw [Array.getD_eq_getD_getElem? (i := source), Array.getElem?_map, row]; exact Nat.le_refl _

private theorem part_inTurn {family free source sooner : Nat}
    (short : ∀ family, ∀ place < only.jobs.size, only.IsShort w places family place)
    (runs : ∀ job ∈ lane, job < w.size ∧ 0 < w.duration job)
    (inTurn : w.InTurn start family free lane)
    (ahead : ∀ place < only.jobs.size,
      sooner + (only.part w places).setupTime source place ≤ free + only.setup family place) :
    (only.part w places).InTurn (start <| only.job ·) source sooner
      (lane.filterMap (only.place? places)) := by
  induction lane generalizing family free source sooner with
  | nil => trivial
  | cons job rest ih =>
    rw [List.forall_mem_cons] at runs
    have setUp := inTurn.1
    cases found : only.place? places job with
    | none =>
      rw [List.filterMap_cons_none found]
      refine ih runs.2 inTurn.2 fun place h => ?_
      have := (short family place h).2 job runs.1.1 runs.1.2 found
      have := ahead place h
      omega
    | some place =>
      rw [List.filterMap_cons_some found]
      obtain ⟨listed, rfl⟩ := of_place found
      have := (short family place listed).1
      have := ahead place listed
      refine ⟨Nat.le_trans (by omega) setUp, ih runs.2 inTurn.2 fun next h => ?_⟩
      simp only [Workshop.family, Problem.duration, part_rules listed, part_task listed]
      exact Nat.add_le_add_left
        (part_setupTime h (by simp [Array.getElem?_push_lt, listed, Only.job])) _

private theorem part_keeps
    (listed : place < only.jobs.size) (keeps : w.Keeps start (only.job place)) :
    (only.part w places).Keeps (start <| only.job ·) place := by
  obtain ⟨released, fromNow, fixed, latest, predecessors, unbroken⟩ := keeps
  constructor <;> simp only [Problem.release, Problem.duration, after, part_task listed,
    part_rules listed, part_stop listed] <;> try assumption
  intro other mem
  obtain ⟨_, before, found⟩ := List.mem_filterMap.1 mem
  obtain ⟨inside, rfl⟩ := of_place found
  exact ⟨part_size ▸ inside, part_stop inside ▸ (predecessors _ before).2⟩

theorem sound {inner : Workshop → Checked Int} (only : Only) (sound : Sound inner) :
    Sound (only.derive inner) := by
  intro w bound ok start lane valid
  simp only [derive, bind_ok, require_ok, requireAll_ok, exists_unit, allBelow_iff,
    decide_eq_true_eq, List.mem_range] at ok
  generalize Std.HashMap.ofList only.jobs.toList.zipIdx = places at ok
  obtain ⟨listed, -, short, derived⟩ := ok
  replace short family place (h : place < only.jobs.size) : only.IsShort w places family place := by
    by_cases stated : family < only.setups.size
    · exact short family stated place h
    · simp [IsShort, show only.setup family place = 0 by simp [setup, stated]]
  refine Int.le_trans
    (sound _ _ derived (start <| only.job ·) (lane.filterMap (only.place? places))
      ⟨fun place h => ?_, fun place => ?_,
        part_inTurn short (fun _ => (valid.mem_lane _).1) valid.in_turn fun place h =>
          Nat.add_le_add_left (part_setupTime h (by simp [part, Array.getElem_push])) _⟩) ?_
  · rw [part_size] at h
    exact part_keeps h (valid.keeps _ (listed place h).1)
  · simp only [List.mem_filterMap, valid.mem_lane, part_size, Problem.duration]
    refine ⟨fun ⟨job, runs, found⟩ => ?_,
      fun ⟨h, long⟩ => ⟨_, ⟨(listed place h).1, part_task h ▸ long⟩, (listed place h).2⟩⟩
    obtain ⟨h, rfl⟩ := of_place found
    exact ⟨h, part_task h ▸ runs.2⟩
  · refine Int.le_trans (Int.le_of_eq ?same)
      (sumOver_le_of_subset (items := (List.range only.jobs.size).map only.job)
        (List.pairwise_map.2
          (List.nodup_range.imp_of_mem fun {a b} ha hb differ same => differ ?once))
        (fun _ mem => ?known) fun _ _ => Int.natCast_nonneg _)
    case same =>
      rw [total, Problem.jobs, part_size, sumOver_map]
      refine sumOver_congr fun place mem => ?_
      rw [Problem.cost, part_task (List.mem_range.1 mem), part_stop (List.mem_range.1 mem)]; rfl
    case once =>
      exact Option.some.inj
        ((listed a (List.mem_range.1 ha)).2.symm.trans (same ▸ (listed b (List.mem_range.1 hb)).2))
    case known =>
      obtain ⟨place, h, rfl⟩ := List.mem_map.1 mem
      exact w.mem_jobs.2 (listed place (List.mem_range.1 h)).1

end Only

end Minsum.Workshop
