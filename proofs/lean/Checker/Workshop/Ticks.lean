import Checker.Units
import Checker.Workshop.Lane
import Checker.Workshop.Numbering
import Checker.Workshop.Rounding

/-!
# From the specification to the reduced workshop

Count every time in ticks, and round each start down. The schedule still keeps all of the rules, and
no job ends later. So some best schedule lies on whole ticks.
-/

namespace Minsum

/-- A job of zero duration needs no setup. -/
def Job.ownSetup (job : Job) : Rat := if job.duration = 0 then 0 else job.setup

def Job.times (job : Job) (objective : Objective) : List Rat :=
  [job.release, job.duration, job.ownSetup, job.latestEnd.getD 0, job.fixedStart.getD 0,
    (objective.freeUntil job).getD 0]

/-- Every time that the reduced workshop counts in ticks. -/
def Instance.times (I : Instance) (objective : Objective) (n : Numbering) : List Rat :=
  I.now :: (I.breaks.flatMap (fun period => [period.1, period.2]) ++
    ((n.changeovers I).toList.flatMap Array.toList ++ I.jobs.flatMap (·.times objective)))

def Workshop.of (I : Instance) (objective : Objective) (n : Numbering) (ticks : Rat → Nat)
    (weight : Job → Nat) : Workshop where
  tasks := I.jobs.toArray.map fun job =>
    { release := ticks job.release, duration := ticks job.duration, weight := weight job
      due := ticks ((objective.freeUntil job).getD 0) }
  isStep := objective.isStep
  rules := I.jobs.toArray.map fun job =>
    { family := if job.duration = 0 then 0 else n.family job.family
      setup := ticks job.ownSetup, after := n.after job, unbroken := job.unbroken
      latestEnd := job.latestEnd.map ticks, fixedStart := job.fixedStart.map ticks }
  changeovers := (n.changeovers I).map (·.map ticks)
  firstFamily := n.family I.currentFamily
  calendar := Breaks.calendar (inTicks I.breaks ticks)
  now := ticks I.now

def Instance.job (I : Instance) (number : Nat) : Job := I.jobs.getD number default

variable {I : Instance} {objective : Objective} {rate : Rat} {ticks : Rat → Nat}
    {weight : Job → Nat} {s : Schedule} {w : Workshop} {a b : Nat}

theorem Instance.job_eq (h : a < I.jobs.length) : I.job a = I.jobs[a] := by simp [job, h]

theorem Instance.mem_jobs {job : Job} : job ∈ I.jobs ↔ ∃ a < I.jobs.length, I.job a = job := by
  simp +contextual only [List.mem_iff_getElem, ← exists_prop, job_eq]

theorem Instance.mem_times (n : Numbering) {job : Job} {time : Rat} (mem : job ∈ I.jobs)
    (own : time ∈ job.times objective) : time ∈ I.times objective n :=
  .tail _ (List.mem_append_right _ (List.mem_append_right _ (List.mem_flatMap.2 ⟨_, mem, own⟩)))

/-- `w` is the instance in ticks, of which there are `rate` to a unit of time. -/
structure Workshop.Counts (w : Workshop) (I : Instance) (objective : Objective) (rate : Rat)
    (ticks : Rat → Nat) (weight : Job → Nat) : Prop where
  made : w = .of I objective (.of I) ticks weight
  admitted : Admitted I objective
  suits : (Numbering.of I).Suits I
  rate_pos : 0 < rate
  exact : ∀ time ∈ I.times objective (.of I), ticks time = time * rate

namespace Workshop.Counts

variable (counts : w.Counts I objective rate ticks weight)
include counts

theorem size : w.size = I.jobs.length := by simp [counts.made, Workshop.of, Problem.size]

theorem mem (known : a < w.size) : I.job a ∈ I.jobs := I.mem_jobs.2 ⟨a, counts.size ▸ known, rfl⟩

theorem task (known : a < w.size) : w.task a =
    { release := ticks (I.job a).release, duration := ticks (I.job a).duration
      weight := weight (I.job a), due := ticks ((objective.freeUntil (I.job a)).getD 0) } := by
  rw [counts.size] at known
  simp [counts.made, Workshop.of, Problem.task, I.job_eq, known]

private theorem rules (known : a < w.size) : w.rulesOf a =
    { family := if (I.job a).duration = 0 then 0 else (Numbering.of I).family (I.job a).family
      setup := ticks (I.job a).ownSetup, after := (Numbering.of I).after (I.job a)
      unbroken := (I.job a).unbroken
      latestEnd := (I.job a).latestEnd.map ticks
      fixedStart := (I.job a).fixedStart.map ticks } := by
  rw [counts.size] at known
  simp [counts.made, Workshop.of, rulesOf, I.job_eq, known]

private theorem ofJob (known : a < w.size) {time : Rat} (mem : time ∈ (I.job a).times objective) :
    ticks time = time * rate :=
  counts.exact _ (I.mem_times _ (counts.mem known) mem)

private theorem onTicks : OnTicks I.breaks rate ticks :=
  ⟨counts.rate_pos, counts.admitted.breaks_forward, fun period mem => by
    constructor <;> exact counts.exact _
      (.tail _ (List.mem_append_left _ (List.mem_flatMap.2 ⟨period, mem, by simp⟩)))⟩

private theorem duration (known : a < w.size) : w.duration a = (I.job a).duration * rate := by
  rw [Problem.duration, counts.task known]; exact counts.ofJob known (by simp [Job.times])

private theorem duration_pos (known : a < w.size) : 0 < w.duration a ↔ 0 < (I.job a).duration := by
  rw [← Rat.natCast_pos, counts.duration known, Rat.mul_pos_iff_of_pos_right counts.rate_pos]

private theorem family (runs : w.TakesTime a) :
    w.family a = (Numbering.of I).family (I.job a).family := by
  rw [Workshop.family, counts.rules runs.1]
  exact if_neg (Rat.ne_of_gt ((counts.duration_pos runs.1).1 runs.2))

private theorem setupTime {source : Option String} (knows : (Numbering.of I).Knows source)
    (runs : w.TakesTime b) :
    w.setupTime ((Numbering.of I).family source) b = I.setupTime source (I.job b) * rate := by
  have long := (counts.duration_pos runs.1).1 runs.2
  obtain ⟨own, column⟩ := counts.suits.2 _ (counts.mem runs.1) long
  have setup : (w.rulesOf b).setup = (I.job b).setup * rate := by
    rw [counts.rules runs.1, counts.ofJob runs.1 (by simp [Job.times]), Job.ownSetup,
      if_neg (Rat.ne_of_gt long)]
  rw [Workshop.setupTime, Instance.setupTime, counts.family runs]
  by_cases same : source = some (I.job b).family
  · simp [same]
  have differ : (Numbering.of I).family source ≠ (Numbering.of I).family (I.job b).family :=
    fun h => same (Option.some.inj (knows.symm.trans (by rwa [h])))
  rw [if_neg same, if_neg differ, Rat.natCast_add, setup]
  have rows : w.changeovers = ((Numbering.of I).changeovers I).map (·.map ticks) := by
    rw [counts.made]; rfl
  cases stated : I.changeovers with
  | none => simp [changeover, rows, Numbering.changeovers, stated, Rat.add_zero]
  | some table =>
    rw [Rat.add_mul, ← counts.exact (table source (I.job b).family)]
    · simp [-Array.map_map, changeover, rows, Numbering.changeovers, stated,
        show _ = _ from knows, column, same]
    · refine .tail _ (List.mem_append_right _ (List.mem_append_left _ ?_))
      simp only [Numbering.changeovers, stated, Option.elim, Array.toList_map, List.flatMap_map,
        List.mem_flatMap, List.mem_map, Array.mem_toList_iff]
      exact ⟨_, Array.mem_of_getElem? knows, _, Array.mem_of_getElem? column, if_neg same⟩

private theorem worked_add_le {x y : Rat} {n : Nat} (nonneg : 0 ≤ x) (h : x ≤ y)
    (holds : n ≤ workingTime I.breaks x y * rate) :
    w.worked (whole (x * rate)) + n ≤ w.worked (whole (y * rate)) := by
  rw [counts.made]; exact counts.onTicks.worked_add_le nonneg h holds

private theorem whole_le_whole {x y : Rat} (nonneg : 0 ≤ x) (h : x ≤ y) :
    whole (x * rate) ≤ whole (y * rate) :=
  whole_mono (counts.onTicks.nonneg nonneg) (counts.onTicks.le_iff.2 h)

private theorem now : w.now = I.now * rate := by rw [counts.made]; exact counts.exact _ (.head _)

variable (feasible : FeasibleOnOne I objective s)
include feasible

private theorem times (known : a < w.size) : 0 ≤ s.start (I.job a) ∧ 0 ≤ s.stop (I.job a) :=
  have mem := counts.mem known
  have start := Rat.le_trans (counts.admitted.not_negative _ mem).2.1 (feasible.released _ mem)
  ⟨start, Rat.le_trans start (feasible.forward _ mem)⟩

private theorem length (known : a < w.size) :
    w.worked (whole (s.start (I.job a) * rate)) + w.duration a ≤
      w.worked (whole (s.stop (I.job a) * rate)) := by
  refine counts.worked_add_le (counts.times feasible known).1
    (feasible.forward _ (counts.mem known)) ?_
  rw [counts.duration known, ← feasible.length _ (counts.mem known), feasible.unit_speed,
    Rat.mul_one]
  exact Rat.le_refl

private theorem stop_le_whole (known : a < w.size) :
    w.stop a (whole (s.start (I.job a) * rate)) ≤ whole (s.stop (I.job a) * rate) := by
  unfold Workshop.stop
  split
  · exact counts.whole_le_whole (counts.times feasible known).1
      (feasible.forward _ (counts.mem known))
  · exact w.calendar.endOf_le.2 (counts.length feasible known)

/-- No job ends later than it did. -/
theorem stop_le (known : a < w.size) :
    w.stop a (whole (s.start (I.job a) * rate)) ≤ s.stop (I.job a) * rate :=
  Rat.le_trans (Rat.natCast_le_natCast.2 (counts.stop_le_whole feasible known))
    (whole_le (counts.onTicks.nonneg (counts.times feasible known).2))

private theorem keeps (known : a < w.size) :
    w.Keeps (fun a => whole (s.start (I.job a) * rate)) a := by
  have mem := counts.mem known
  have on := counts.onTicks
  constructor <;> try simp only [Problem.release, Workshop.after, counts.rules known,
    Option.mem_def, Option.map_eq_some_iff]
  · rw [counts.task known]
    exact le_whole (counts.ofJob known (.head _) ▸ on.le_iff.2 (feasible.released _ mem))
  · exact fun long => le_whole (counts.now ▸ on.le_iff.2
      (feasible.rules.from_now _ mem ((counts.duration_pos known).1 long)))
  · rintro _ ⟨time, stated, rfl⟩
    rw [feasible.rules.fixed_start _ mem _ stated,
      ← counts.ofJob known (by simp [Job.times, stated]), whole_natCast]
  · rintro _ ⟨time, stated, rfl⟩
    rw [← Rat.natCast_le_natCast, counts.ofJob known (time := time) (by simp [Job.times, stated])]
    exact Rat.le_trans (counts.stop_le feasible known)
      (on.le_iff.2 (feasible.rules.latest_end _ mem _ stated))
  · intro other listed
    obtain ⟨inside, named⟩ := Numbering.mem_after I listed
    rw [← I.job_eq inside] at named
    rw [← counts.size] at inside
    exact ⟨inside, le_whole (Rat.le_trans (counts.stop_le feasible inside)
      (on.le_iff.2 (feasible.rules.predecessors _ (counts.mem inside) _ mem named)))⟩
  · intro unbroken
    have lasts := feasible.length _ mem
    rw [feasible.rules.unbroken _ mem (.inl unbroken), feasible.unit_speed] at lasts
    have length := counts.length feasible known
    rw [show s.stop (I.job a) * rate = s.start (I.job a) * rate + w.duration a by
      rw [counts.duration known, ← lasts]; grind only,
      whole_add (on.nonneg (counts.times feasible known).1)] at length
    exact Nat.le_antisymm (w.calendar.worked_add ..).2 length

private theorem compete (ha : a < w.size) (hb : b < w.size) :
    s.Compete (I.job a) (I.job b) ↔ 0 < w.duration a ∧ 0 < w.duration b := by
  have := feasible.one_machine ▸ feasible.on_machine _ (counts.mem ha)
  have := feasible.one_machine ▸ feasible.on_machine _ (counts.mem hb)
  rw [Schedule.Compete, ← counts.duration_pos ha, ← counts.duration_pos hb]
  omega

private theorem stop_le_start (ruled : I.hasRules) (ha : w.TakesTime a)
    (hb : w.TakesTime b) (differ : a ≠ b) (h : s.start (I.job a) ≤ s.start (I.job b)) :
    s.start (I.job a) < s.stop (I.job a) ∧ s.stop (I.job a) ≤ s.start (I.job b) := by
  have lasts {a} (runs : w.TakesTime a) : s.start (I.job a) < s.stop (I.job a) :=
    Rat.lt_of_le_of_ne (feasible.forward _ (counts.mem runs.1)) fun same => by
      have := same ▸ counts.length feasible runs.1
      omega
  have other : I.job a ≠ I.job b := by
    rw [I.job_eq (counts.size ▸ ha.1), I.job_eq (counts.size ▸ hb.1)]
    exact mt (List.getElem_inj counts.admitted.nodup).1 differ
  obtain before | after | ⟨shares, -⟩ := feasible.no_overlap _ (counts.mem ha.1) _
    (counts.mem hb.1) other ((counts.compete feasible ha.1 hb.1).2 ⟨ha.2, hb.2⟩)
  · exact ⟨lasts ha, before⟩
  · exact (Rat.not_le.2 (lasts hb) (Rat.le_trans after h)).elim
  · simp [(counts.admitted.broadcast shares).1] at ruled

private theorem setUp (ruled : I.hasRules) :
    w.SetUp (fun a => whole (s.start (I.job a) * rate)) fun a => s.start (I.job a) where
  differ a b ha hb differ same := by
    have ⟨lasts, ends⟩ := counts.stop_le_start feasible ruled ha hb differ (same ▸ Rat.le_refl)
    exact Rat.not_le.2 lasts (same ▸ ends)
  first b runs isFirst := by
    have mem := counts.mem runs.1
    have long := (counts.duration_pos runs.1).1 runs.2
    have enough := feasible.rules.first_setup _ mem long fun _ listed before => by
      obtain ⟨a, known, rfl⟩ := counts.size ▸ I.mem_jobs.1 listed
      exact isFirst a ⟨known, (counts.duration_pos known).2 before.1.1⟩ before.2
    have begun : 0 ≤ I.now :=
      counts.onTicks.le_iff.1 (by simpa [← counts.now] using Rat.natCast_nonneg)
    rw [← whole_natCast w.now, counts.now]
    refine counts.worked_add_le begun (feasible.rules.from_now _ mem long) ?_
    rw [show w.firstFamily = (Numbering.of I).family I.currentFamily by rw [counts.made]; rfl,
      counts.setupTime counts.suits.1 runs]
    exact counts.onTicks.le_iff.2 enough
  next a b ha hb before isNext := by
    have enough := feasible.rules.next_setup _ (counts.mem ha.1) _ (counts.mem hb.1)
      ⟨(counts.compete feasible ha.1 hb.1).2 ⟨ha.2, hb.2⟩, before⟩ fun _ listed between => by
        obtain ⟨c, known, rfl⟩ := counts.size ▸ I.mem_jobs.1 listed
        exact isNext c ⟨known, (counts.duration_pos known).2 between.2.1.1⟩
          ⟨between.1.2, between.2.2⟩
    have ends := counts.stop_le_start feasible ruled ha hb
      (fun same => Rat.lt_irrefl (same ▸ before)) (Rat.le_of_lt before)
    refine Nat.le_trans (Nat.add_le_add_right (counts.length feasible ha.1) _)
      (counts.worked_add_le (counts.times feasible ha.1).2 ends.2 ?_)
    rw [counts.family ha, counts.setupTime
      (counts.suits.2 _ (counts.mem ha.1) ((counts.duration_pos ha.1).1 ha.2)).1 hb]
    exact counts.onTicks.le_iff.2 enough

/-- With its starts rounded down, a feasible schedule is one of the reduced workshop. -/
theorem valid (ruled : I.hasRules) :
    ∃ lane, w.Valid (fun a => whole (s.start (I.job a) * rate)) lane :=
  (counts.setUp feasible ruled).exists_lane.imp fun _ h =>
    ⟨fun _ => counts.keeps feasible, h.1, h.2⟩

end Workshop.Counts

end Minsum
