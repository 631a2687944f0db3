import Checker.Workshop.Routes.Route

/-!
# What a route is worth in a stage

A run is credited with its job's multiplier, and each job is charged that, or what it pays if
omitted. A link's price is paid on the predecessor's end and refunded on the job's start. If an
omitted job is taken to start and end at the horizon, no link adds anything positive.
-/

namespace Minsum.Workshop.Runs

/-- A job's multiplier, and the prices of the links to its successors and to its predecessors. -/
structure Terms where
  multiplier : Int
  outgoing : Nat
  incoming : Nat

variable (r : Runs) (horizon scale : Nat)

/-- Each link as a predecessor and a job. -/
def links : List (Nat × Nat) :=
  r.jobs.flatMap fun job => ((r.after job).filter (r.IsLink · job)).map (·, job)

def termsOf (multipliers : Array Int) (priced : List ((Nat × Nat) × Nat)) (job : Nat) : Terms where
  multiplier := multipliers.getD job 0
  outgoing := natSum priced fun link => if link.1.1 = job then link.2 else 0
  incoming := natSum priced fun link => if link.1.2 = job then link.2 else 0

def Terms.charge (terms : Terms) : Option Nat → Int
  | none => terms.multiplier
  | some least =>
    min terms.multiplier (scale * least + terms.outgoing * horizon - terms.incoming * horizon)

def value (terms : Terms) (visit : Visit) : Int :=
  scale * r.price visit.job visit.stop - terms.multiplier + terms.outgoing * visit.stop -
    terms.incoming * (visit.stop - r.duration visit.job)

variable {r horizon scale}

private theorem sum_by_job {priced : List ((Nat × Nat) × Nat)}
    (side : Nat × Nat → Nat) (time : Nat → Int) (known : ∀ link ∈ priced, side link.1 < r.size) :
    sumOver r.jobs (fun job =>
      (natSum priced fun link => if side link.1 = job then link.2 else 0 : Nat) * time job) =
        sumOver priced fun link => link.2 * time (side link.1) := by
  simp only [natSum_eq, Int.mul_comm _ (time _), ← sumOver_mul]
  rw [sumOver_comm]
  refine sumOver_congr fun link mem => ?_
  rw [sumOver_perm (List.perm_cons_erase (r.mem_jobs.2 (known link mem))), sumOver_cons,
    sumOver_congr (g := fun _ => 0) fun job mem => by
      simp [(r.jobs_nodup.mem_erase_iff.1 mem).1.symm]]
  simp

theorem IsRoute.value_le {omitted : Nat → Option Nat} {total : Int} {route : List Visit}
    (isRoute : r.IsRoute horizon omitted total route) (multipliers : Array Int)
    (prices : List Nat) :
    let terms := termsOf multipliers (r.links.zip prices)
    sumOver route (fun visit => r.value scale (terms visit.job) visit) +
      sumOver r.jobs (fun job => (terms job).charge horizon scale (omitted job)) ≤
          scale * total := by
  intro terms
  obtain ⟨paid, cheap, pays, owes⟩ := isRoute.cheap
  obtain ⟨stop, stops, lateStop⟩ :=
    exists_function isRoute.once (fun visit => (visit.stop : Int)) fun _ => horizon
  obtain ⟨start, starts, lateStart⟩ := exists_function isRoute.once
    (fun visit => (visit.stop - r.duration visit.job : Int)) fun _ => horizon
  obtain ⟨worth, values, noValue⟩ :=
    exists_function isRoute.once (fun visit => r.value scale (terms visit.job) visit) fun _ => 0
  have isLink link (mem : link ∈ r.links.zip prices) : r.IsLink link.1.1 link.1.2 := by
    obtain ⟨job, -, mem⟩ := List.mem_flatMap.1 (List.of_mem_zip mem).1
    obtain ⟨before, mem, same⟩ := List.mem_map.1 mem
    exact same ▸ of_decide_eq_true (List.mem_filter.1 mem).2
  have links : sumOver r.jobs (fun job => (terms job).outgoing * stop job) ≤
      sumOver r.jobs fun job => (terms job).incoming * start job := by
    simp only [terms, termsOf]
    rw [sum_by_job (·.1) stop fun link mem => (isLink link mem).2.1.1,
      sum_by_job (·.2) start fun link mem => (isLink link mem).2.2.1]
    refine sumOver_le fun ⟨⟨before, job⟩, _⟩ mem =>
      Int.mul_le_mul_of_nonneg_left ?_ (Int.natCast_nonneg _)
    show stop before ≤ start job
    by_cases runs : job ∈ route.map (·.job)
    · obtain ⟨visit, listed, rfl⟩ := List.mem_map.1 runs
      obtain ⟨earlier, also, rfl, ends⟩ := isRoute.linked visit listed before (isLink _ mem)
      rw [stops _ also, starts _ listed]; omega
    · rw [lateStart job runs]
      by_cases runs : before ∈ route.map (·.job)
      · obtain ⟨visit, listed, rfl⟩ := List.mem_map.1 runs
        exact stops _ listed ▸ Int.ofNat_le.2 (isRoute.runs _ listed).2
      · exact Int.le_of_eq (lateStop before runs)
  have each :
      sumOver r.jobs (fun job => worth job + (terms job).charge horizon scale (omitted job)) ≤
      sumOver r.jobs fun job =>
        scale * paid job + (terms job).outgoing * stop job - (terms job).incoming * start job := by
    refine sumOver_le fun job known => ?_
    by_cases runs : job ∈ route.map (·.job)
    · obtain ⟨visit, listed, rfl⟩ := List.mem_map.1 runs
      rw [values _ listed, stops _ listed, starts _ listed, pays _ listed, value]
      cases omitted visit.job <;> simp only [Terms.charge] <;> omega
    · obtain ⟨least, stated, le⟩ := owes job (r.mem_jobs.1 known) runs
      have := Int.mul_le_mul_of_nonneg_left (Int.ofNat_le.2 le) (Int.natCast_nonneg scale)
      rw [noValue job runs, lateStop job runs, lateStart job runs, stated, Terms.charge]
      omega
  have all : (r.jobs.filter (· ∈ route.map (·.job))).Perm (route.map (·.job)) :=
    (List.perm_ext_iff_of_nodup (r.jobs_nodup.filter _) isRoute.once).2 fun job => by
      rw [List.mem_filter, decide_eq_true_eq, and_iff_right_iff_imp, List.mem_map]
      exact fun ⟨visit, mem, same⟩ => same ▸ r.mem_jobs.2 (isRoute.runs visit mem).1.1
  have worths : sumOver route (fun visit => r.value scale (terms visit.job) visit) =
      sumOver r.jobs worth := by
    rw [← sumOver_congr values, ← sumOver_map route (·.job) worth, ← sumOver_perm all,
      sumOver_filter]
    exact sumOver_congr fun job _ => by split; rfl; exact (noValue job (mt decide_eq_true ‹_›)).symm
  have := Int.mul_le_mul_of_nonneg_left cheap (Int.natCast_nonneg scale)
  simp only [sumOver_add, sumOver_sub, sumOver_mul] at each
  omega

end Minsum.Workshop.Runs
