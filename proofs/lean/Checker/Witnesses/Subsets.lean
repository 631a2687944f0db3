import Checker.Search.Fronts
import Checker.Search.Layers

/-!
# The witness `subsets`

A search of all orders, set by set. It gives the optimum, or the ceiling if that is less. A tariff
only shortens the search.
-/

namespace Minsum.Subsets

variable (p : Problem) (ceiling : Nat)

/-- A broadcast may serve several requests, so its label rests until the others have caught up. -/
def extend (roundsLeft : Nat) (label : Label) : List Label :=
  let soonest := natSum label.waiting fun job => p.cost job (p.runEnd label.free job)
  if ceiling ≤ label.cost + soonest then []
  else if label.waiting = [] ∨ label.waiting.length < roundsLeft then [label]
  else label.waiting.map (if p.isBroadcast then label.afterBroadcast p else (label.after p ·))

def withoutPrices : List Label :=
  Search.run (extend p ceiling) (·.key) Label.dominates #[{ waiting := p.jobs }] p.size

def withPrices (bill : Bill) : List Label :=
  let p := Problem.ofItems (p.jobs.mergeSort (p.release · ≤ p.release ·)) p.task p.isStep false
  let pricing := Pricing.of bill p
  let aheadPay := Front.payAhead p pricing
  let fronts := Search.run (fun _ => Front.extend p pricing aheadPay ceiling) (·.key)
    Front.dominates #[{}] p.size
  fronts.map (·.toLabel)

def least (labels : List Label) : Nat := minOver (ceiling :: labels.map (·.cost)) id

def derive (ceiling : Int) (tariff : Tariff) (p : Problem) : Checked Int := do
  let bill ← Bill.of tariff
  return least ceiling.toNat <|
    if p.isBroadcast ∨ bill.last = 0 then withoutPrices p ceiling.toNat
    else withPrices p ceiling.toNat bill

variable {p ceiling} {target : Int} {start : Nat → Nat}

private theorem least_le {labels : List Label}
    (found : target < ceiling → ∃ label ∈ labels, label.cost ≤ target) :
    least ceiling labels ≤ target := by
  by_cases cheap : target < ceiling
  · obtain ⟨label, mem, le⟩ := found cheap
    exact Int.le_trans (Int.ofNat_le.2 (minOver_le id (.tail _ (List.mem_map_of_mem mem)))) le
  · exact Int.le_trans (Int.ofNat_le.2 (minOver_le id (.head _))) (Int.not_lt.1 cheap)

private theorem cost_le {label : Label} (completes : label.Completes p target start) :
    label.cost ≤ target := by
  have := natSum_eq .. ▸ completes.soonest_le
  omega

private theorem first_completes (valid : p.Valid start) :
    Label.Completes p { waiting := p.jobs } (p.total start) start :=
  ⟨p.jobs_nodup,
    fun _ mem => ⟨p.mem_jobs.1 mem, Nat.zero_le _, valid.released _ (p.mem_jobs.1 mem)⟩,
    valid.apart p.jobs_nodup fun _ => p.mem_jobs.1, by simp [Problem.total]⟩

private theorem extend_keeps (wellFormed : p.WellFormed) (cheap : target < ceiling) (left : Nat)
    (label : Label) (completes : label.Completes p target start) :
    ∃ next ∈ extend p ceiling left label, next.Completes p target start := by
  have := natSum_eq .. ▸ completes.soonest_le
  rw [extend, if_neg (by omega)]
  split
  · simpa
  have some : label.waiting ≠ [] := by grind only
  split
  · obtain ⟨job, mem, next⟩ := completes.exists_afterBroadcast wellFormed ‹_› some
    exact ⟨_, List.mem_map_of_mem mem, next⟩
  · obtain ⟨job, mem, -, next⟩ := completes.exists_after wellFormed (by simp [*]) some
    exact ⟨_, List.mem_map_of_mem mem, next⟩

theorem withoutPrices_sound (wellFormed : p.WellFormed) :
    p.LowerBound (least ceiling (withoutPrices p ceiling)) := fun start valid =>
  least_le fun cheap =>
    (Search.run_keeps (Promising := (Label.Completes p · (p.total start) start))
      (fun _ _ => Label.Completes.of_dominates) (extend_keeps wellFormed cheap)
      ⟨_, Array.mem_singleton.2 rfl, first_completes valid⟩ p.size).imp fun _ => .imp_right cost_le

theorem withPrices_sound {bill : Bill} (wellFormed : p.WellFormed) (plain : p.isBroadcast = false)
    (billed : bill.Valid) : p.LowerBound (least ceiling (withPrices p ceiling bill)) := by
  have same := List.mergeSort_perm p.jobs (p.release · ≤ p.release ·)
  have sorted := List.pairwise_iff_getElem.1 <|
    List.pairwise_mergeSort (le := (p.release · ≤ p.release ·)) (by grind) (by grind) p.jobs
  unfold withPrices
  generalize p.jobs.mergeSort _ = byRelease at same sorted
  have known job (mem : job ∈ byRelease) := p.mem_jobs.1 (same.subset mem)
  extract_lets q pricing aheadPay fronts
  have formed : q.WellFormed :=
    Problem.wellFormed_ofItems (fun job mem => plain ▸ wellFormed.job (known job mem)) (by simp)
  have rising a b (le : a ≤ b) (inside : b < q.size) : q.release a ≤ q.release b := by
    obtain rfl | less := Nat.eq_or_lt_of_le le
    · exact Nat.le_refl _
    replace inside : b < byRelease.length := Problem.size_ofItems ▸ inside
    have := of_decide_eq_true (sorted a b (by omega) inside less)
    rwa [Problem.release, Problem.release, Problem.task_ofItems inside,
      Problem.task_ofItems (by omega)]
  have lower : q.LowerBound (least ceiling (fronts.map (·.toLabel))) := fun start valid =>
    least_le fun cheap => by
      obtain ⟨front, mem, completes⟩ : ∃ front ∈ fronts, _ := Search.run_keeps
        (Promising := fun front : Front => (front.whole q).Completes q (q.total start) start)
        (fun _ _ => Front.of_dominates)
        (fun _ _ => Front.extend_keeps formed billed rfl rising cheap)
        ⟨_, Array.mem_singleton.2 rfl, by
          simpa [Front.whole, Front.toLabel, Front.ahead, Problem.jobs, List.range_eq_range']
            using first_completes valid⟩
        q.size
      exact ⟨_, List.mem_map_of_mem mem, cost_le (label := front.whole q) completes⟩
  intro start valid
  rw [Problem.total, ← sumOver_perm same]
  exact lower.le_sum start (fun job mem => valid.released job (known job mem))
    (plain ▸ valid.apart (same.nodup_iff.2 p.jobs_nodup) known)

theorem sound (ceiling : Int) (tariff : Tariff) : Sound (derive ceiling tariff) := by
  intro p bound wellFormed ok
  simp only [derive, bind_ok, pure_ok] at ok
  obtain ⟨bill, made, rfl⟩ := ok
  split
  · exact withoutPrices_sound wellFormed
  · exact withPrices_sound wellFormed (by grind only) (Bill.of_valid made)

end Minsum.Subsets
