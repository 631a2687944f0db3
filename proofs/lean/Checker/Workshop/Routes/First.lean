import Checker.Basic.Table
import Checker.Workshop.Routes.Network
import Checker.Workshop.Routes.Route

/-! # The first network has a node for each job and tick, and holds the route of every schedule -/

namespace Minsum.Workshop.Runs

/-- All that the network asks about one job, with its ends and prices for every tick. -/
structure JobTable where
  job : Nat
  duration : Nat
  rank : Nat
  closes : Option Int
  ends : Table Nat
  prices : Table Nat

/-- A job that may run next, after a setup of this length. -/
structure Follower where
  table : JobTable
  setup : Nat
  maySwap : Bool

variable (r : Runs) (horizon : Nat)

/-- The earliest start of any job. -/
def origin : Nat := minOver (r.jobs.filter (0 < r.duration ·)) (r.opens.getD · 0)

/-- The number of ticks at which a run can end. -/
def rows : Nat := if r.jobs.all (r.duration · = 0) then 0 else horizon + 1 - r.origin

def tables : Table JobTable :=
  let (origin, rows) := (r.origin, r.rows horizon)
  let clock := Table.of origin rows r.calendar.endOf
  .of 0 r.size fun job =>
    { job, duration := r.duration job, rank := r.rank job, closes := r.closes.getD job none
      ends := .of origin rows (r.runEnd job)
      prices := .of origin rows fun stop => r.cost job (clock.get stop) }

/-- `SwapImproves`, from tables. -/
@[inline] def swapImproves (first second : JobTable) (middle stop : Nat) : Bool :=
  let newMiddle := second.ends.get (middle - first.duration)
  let newStop := first.ends.get newMiddle
  newStop ≤ stop && isInTime first.closes newStop &&
    let cost := first.prices.get middle + second.prices.get stop
    let newCost := second.prices.get newMiddle + first.prices.get newStop
    newCost < cost || newCost == cost && second.rank < first.rank

/-- The jobs that may follow `last`, or come first if there is none. -/
def followers (tables : Table JobTable) (last : Option Nat) : Array Follower :=
  collect r.size fun job =>
    if 0 < r.duration job ∧ ∀ other ∈ last, job ≠ other ∧ job ∉ r.after other then
      some ⟨tables.get job, r.setupTime (last.elim r.firstFamily r.family) job,
        last.any (r.maySwap · job)⟩
    else none

/-- The nodes that follow the run of `last` that ends at `free`. -/
def headsAfter (origin count : Nat) (followers : Array Follower) (last : JobTable) (free : Nat) :
    Array Nat :=
  followers.filterMap fun next =>
    if horizon < free + next.setup then none else
    let stop := next.table.ends.get (free + next.setup)
    if stop ≤ horizon && isInTime next.table.closes stop &&
        !(next.maySwap && swapImproves last next.table free stop) then
      some ((stop - origin) * count + next.table.job)
    else none

def firstNetwork (tables : Table JobTable) (omitted : Nat → Option Nat) : RouteNetwork :=
  let (origin, count) := (r.origin, r.size)
  let followers := Table.of 0 count fun job => r.followers tables job
  .ofNodes (r.rows horizon * count + 1) (fun node => ⟨node % count, origin + node / count⟩)
    (fun node => node == 0 || omitted (node % count) != some 0) fun node =>
      let (job, stop) := (node % count, origin + node / count)
      let table := tables.get job
      if node = 0 then
        headsAfter horizon origin count (r.followers tables none) table (r.worked r.now)
      else if 0 < table.duration ∧ r.opens.getD job 0 + table.duration ≤ stop ∧
          isInTime table.closes stop then
        headsAfter horizon origin count (followers.get job) table stop
      else #[]

variable {r horizon}

theorem tables_prices (job : Nat) : ((r.tables horizon).get job).prices.get = r.price job := by
  simp [tables]

private theorem mem_headsAfter {last : Option Nat} {table : JobTable} {free : Nat} {visit : Visit}
    (runs : r.TakesTime visit.job ∧ visit.stop ≤ horizon)
    (ends : visit.stop =
      r.runEnd visit.job (free + r.setupTime (last.elim r.firstFamily r.family) visit.job))
    (inTime : isInTime (r.closes.getD visit.job none) visit.stop)
    (follows : ∀ other ∈ last,
      (visit.job ≠ other ∧ visit.job ∉ r.after other) ∧ table = (r.tables horizon).get other ∧
      ¬ (r.maySwap other visit.job ∧ r.SwapImproves ⟨other, free⟩ visit)) :
    (visit.stop - r.origin) * r.size + visit.job ∈
      headsAfter horizon r.origin r.size (r.followers (r.tables horizon) last) table free := by
  refine Array.mem_filterMap.2 ⟨_,
    mem_collect.2 ⟨visit.job, runs.1.1, if_pos ⟨runs.1.2, fun other h => (follows other h).1⟩⟩, ?_⟩
  have :=
    (r.le_runEnd visit.job (free + r.setupTime (last.elim r.firstFamily r.family) visit.job)).1
  have kept : (last.any (r.maySwap · visit.job) &&
      swapImproves table ((r.tables horizon).get visit.job) free visit.stop) = false := by
    cases last with
    | none => rfl
    | some other =>
      obtain ⟨-, rfl, stays⟩ := follows other rfl
      refine Bool.eq_false_iff.2 fun h => stays ?_
      simpa only [swapImproves, SwapImproves, tables, Table.get_of, Option.any_some,
        Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq, beq_iff_eq, and_assoc] using h
  have stop : ((r.tables horizon).get visit.job).ends.get = r.runEnd visit.job := by simp [tables]
  simp only [stop, ← ends, kept]
  rw [if_neg (by omega)]
  simp only [tables, Table.get_of, inTime, runs.2, decide_true, Bool.not_false, Bool.and_self,
    if_true]

theorem firstNetwork_leads {omitted : Nat → Option Nat} {total : Int} {route : List Visit}
    (isRoute : r.IsRoute horizon omitted total route) :
    (r.firstNetwork horizon (r.tables horizon) omitted).Leads 0 route := by
  generalize made : r.firstNetwork horizon (r.tables horizon) omitted = net
  have source := RouteNetwork.ofNodes_at made (Nat.succ_pos _)
  have node {visit : Visit} {time} (runs : r.TakesTime visit.job ∧ visit.stop ≤ horizon)
      (ends : visit.stop = r.runEnd visit.job time)
      (inTime : isInTime (r.closes.getD visit.job none) visit.stop) :
      let node := (visit.stop - r.origin) * r.size + visit.job
      node < net.size ∧ net.run node = visit ∧ (omitted visit.job ≠ some 0 → net.isFinal node) ∧
        net.heads node =
          headsAfter horizon r.origin r.size (r.followers (r.tables horizon) visit.job)
            ((r.tables horizon).get visit.job) visit.stop := by
    obtain ⟨⟨known, long⟩, within⟩ := runs
    have first : r.origin ≤ r.opens.getD visit.job 0 :=
      minOver_le (r.opens.getD · 0) (by simp [known, long])
    have opens := ends ▸ (r.le_runEnd visit.job time).2
    have rows : r.rows horizon = horizon + 1 - r.origin :=
      if_neg (by simpa using ⟨visit.job, known, Nat.ne_of_gt long⟩)
    have inside :=
      Nat.mul_le_mul_right r.size (show visit.stop - r.origin + 1 ≤ r.rows horizon by omega)
    have positive := Nat.mul_pos (show 0 < visit.stop - r.origin by omega) (Nat.zero_lt_of_lt known)
    rw [Nat.add_mul] at inside
    intro node
    have column : node % r.size = visit.job := Nat.mul_add_mod_of_lt known
    have row : r.origin + node / r.size = visit.stop := by
      rw [Nat.div_eq_of_lt_le (k := visit.stop - r.origin) (by omega)
        (by rw [Nat.add_mul]; omega)]; omega
    obtain ⟨inside, run, final, heads⟩ := RouteNetwork.ofNodes_at made (node := node) (by omega)
    simp only [column, row, Table.get_of] at run final heads
    refine ⟨inside, run, fun h => by simp [final, h],
      heads.trans ((if_neg (by omega)).trans (if_pos ?_))⟩
    simpa only [tables, Table.get_of] using ⟨long, opens, inTime⟩
  obtain ⟨timed, settled, once, runs, last, -, -⟩ := isRoute
  suffices ∀ (visit : Visit) (rest : List Visit) (family free : Nat),
      r.Timed family free (visit :: rest) → r.Settled family free (visit :: rest) →
      ((visit :: rest).map (·.job)).Nodup →
      (∀ other ∈ visit :: rest, r.TakesTime other.job ∧ other.stop ≤ horizon) →
      (∀ other ∈ (visit :: rest).getLast?, omitted other.job ≠ some 0) →
      net.Leads ((visit.stop - r.origin) * r.size + visit.job) rest by
    match route with
    | [] => exact source.2.2.1
    | visit :: rest =>
      have own := node (runs _ (.head _)) settled.1 timed.2.1
      exact ⟨_,
        source.2.2.2 ▸ mem_headsAfter (last := none) (runs _ (.head _)) settled.1 timed.2.1 nofun,
        own.1, own.2.1, this _ _ _ _ timed settled once runs last⟩
  clear timed settled once runs last source made
  intro visit rest
  induction rest generalizing visit with
  | nil =>
    exact fun _ _ timed settled _ runs last =>
      (node (runs _ (.head _)) settled.1 timed.2.1).2.2.1 (last _ rfl)
  | cons next rest ih =>
    intro _ _ timed settled once runs last
    obtain ⟨own, runs⟩ := List.forall_mem_cons.1 runs
    have ⟨inside, run, _⟩ := node (runs _ (.head _)) settled.2.2.1 timed.2.2.2.2.1
    refine ⟨_, ?_, inside, run,
      ih next _ _ timed.2.2.2 settled.2.2 once.of_cons runs (by simpa using last)⟩
    rw [(node own settled.1 timed.2.1).2.2.2]
    refine mem_headsAfter (last := some visit.job)
      (runs _ (.head _)) settled.2.2.1 timed.2.2.2.2.1 ?_
    rintro _ ⟨⟩
    exact ⟨⟨(List.rel_of_pairwise_cons once (.head _)).symm, timed.2.2.1 _ (.head _)⟩, rfl,
      settled.2.1 _ rfl⟩

end Minsum.Workshop.Runs
