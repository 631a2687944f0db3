import Checker.Workshop.Routes.First
import Checker.Workshop.Routes.Memories
import Checker.Workshop.Routes.Values

/-!
# The witness `routes`

Suppose that a schedule costs less than is claimed. Its route is in the first network, and every
stage keeps it. Yet no route is left. docs/routes.md defines the witness.
-/

namespace Minsum.Workshop

structure Routes.Stage where
  multipliers : Array Int
  linkPrices : List Nat
  memories : List Memory

structure Routes where
  cost : Int
  denominator : Int
  horizon : Int
  stages : List Routes.Stage

namespace Routes

open Runs

variable (r : Runs) (horizon scale : Nat) (cost : Int) (tables : Table JobTable)
    (omitted : Table (Option Nat))

def Stage.check (stage : Stage) : Checked Unit := do
  let links := r.links.length
  let jobs := stage.memories.map (·.job)
  require (stage.multipliers.size = r.size ∧ stage.linkPrices.length = links)
    s!"a stage needs {r.size} multipliers and {links} link prices"
  require (jobs.length ≤ 32) "a stage has more than 32 memories"
  require ((∀ job ∈ jobs, job < r.size) ∧ jobs.Nodup) "a remembered job is unknown or repeated"
  require (∀ memory ∈ stage.memories, ∀ job ∈ memory.through, job < r.size)
    "a job is remembered through an unknown one"

/-- With links refunded from the horizon back, a run's value is a natural number less `rebate`. -/
def Stage.apply (stage : Stage) (net : RouteNetwork) : Checked (Option RouteNetwork) :=
  let terms := Table.of 0 r.size (termsOf stage.multipliers (r.links.zip stage.linkPrices))
  let credit job : Int :=
    (terms.get job).multiplier + (terms.get job).incoming * (horizon - r.duration job)
  let rebate := maxOver r.jobs fun job => (credit job).toNat
  let markups := Table.of 0 r.size fun job => (rebate - credit job).toNat
  let price job stop := scale * (tables.get job).prices.get stop + (terms.get job).outgoing * stop +
    (terms.get job).incoming * (horizon - stop) + markups.get job
  let charge := sumOver r.jobs fun job => (terms.get job).charge horizon scale (omitted.get job)
  let masks := r.masks stage.memories
  net.sift (recall masks) rebate price (r.rows horizon) (scale * (cost - 1) - charge)

def refute : List Stage → RouteNetwork → Checked Unit
  | [], _ => throw s!"the stages leave a route that may cost less than {cost}"
  | stage :: rest, net => do
    if let some net ← stage.apply r horizon scale cost tables omitted net then refute rest net

def derive (witness : Routes) (w : Workshop) : Checked Int := do
  let (r, horizon) := (Runs.of w, witness.horizon.toNat)
  require (0 < witness.denominator) s!"the multipliers have denominator {witness.denominator}"
  require (r.jobs.all (r.duration · = 0) ∨ r.origin ≤ witness.horizon)
    s!"the horizon is {witness.horizon}, before any job can start"
  requireAll witness.stages (·.check r)
  Network.requireRoom (r.size * (r.size + 10) * r.rows horizon)
  let tables := r.tables horizon
  let omitted := Table.of 0 r.size (r.omitted horizon w.ready)
  refute r horizon witness.denominator.toNat witness.cost tables omitted witness.stages
    (r.firstNetwork horizon tables omitted.get)
  return witness.cost

variable {r horizon scale cost omitted} {total : Int} {route : List Visit} {net : RouteNetwork}

private theorem Stage.apply_leads {stage : Stage} {found : Option RouteNetwork}
    (isRoute : r.IsRoute horizon omitted.get total route) (cheap : total < cost)
    (ok : stage.apply r horizon scale cost (r.tables horizon) omitted net = .ok found)
    (leads : net.Leads 0 route) : ∃ new ∈ found, new.Leads 0 route := by
  simp only [Stage.apply, Table.get_of, tables_prices] at ok
  refine RouteNetwork.sift_leads ok leads (isRoute.allowed stage.memories) ?_
  clear ok
  have le := isRoute.value_le (scale := scale) stage.multipliers stage.linkPrices
  have := Int.mul_le_mul_of_nonneg_left (Int.le_sub_one_of_lt cheap) (Int.natCast_nonneg scale)
  simp only at le
  generalize termsOf stage.multipliers _ = terms at *
  rw [Network.value, sumOver_congr (g := fun visit => r.value scale (terms visit.job) visit)]
  · omega
  intro visit mem
  obtain ⟨⟨known, -⟩, within⟩ := isRoute.runs visit mem
  have most := le_maxOver (fun job =>
    ((terms job).multiplier + (terms job).incoming * (horizon - r.duration job : Int)).toNat)
    (r.mem_jobs.2 known)
  generalize maxOver _ _ = rebate at *
  simp only [value, Int.natCast_add, Int.natCast_mul, Int.natCast_sub within, Int.mul_sub] at most ⊢
  omega

private theorem refute_fails
    {stages : List Stage} (isRoute : r.IsRoute horizon omitted.get total route)
    (cheap : total < cost) (leads : net.Leads 0 route) :
    refute r horizon scale cost (r.tables horizon) omitted stages net ≠ .ok () := by
  induction stages generalizing net with
  | nil => simp [refute]
  | cons stage rest ih =>
    intro ok
    obtain ⟨_, applied, ok⟩ := bind_ok.1 ok
    obtain ⟨new, rfl, leads⟩ := Stage.apply_leads isRoute cheap applied leads
    exact ih leads ok

theorem sound (witness : Routes) : Sound witness.derive := by
  intro w bound ok start lane valid
  simp only [derive, bind_ok, require_ok, exists_unit, pure_ok] at ok
  obtain ⟨-, -, -, -, refuted, rfl⟩ := ok
  refine Int.not_lt.1 fun cheap => ?_
  obtain ⟨route, isRoute⟩ := exists_route valid witness.horizon.toNat
  rw [← Table.get_of 0 (Runs.of w).size ((Runs.of w).omitted _ _)] at isRoute
  exact refute_fails isRoute cheap (firstNetwork_leads isRoute) refuted

end Routes

end Minsum.Workshop
