import Checker.Tolls.Jobs
import Std.Data.HashMap

/-!
# Finding the requests' bids

Take a page's requests from the latest to the earliest. Each bids the least, over all starts, of its
own part plus what is still unpaid there. `Checker.Tolls.Broadcast` checks the result, so nothing
here is proved.
-/

namespace Minsum.Road

/-- The distance to the next of some rising times, or `most`. -/
private def gap (times : Array Nat) (now most : Nat) : Nat :=
  let place := bisect (now < times[·]!) 0 times.size
  if place < times.size then min most (times[place]! - now) else most

/-- Fill in the bids of one page's requests, which are listed by rising release. -/
private def bidsOfPage (road : Road) (p : Problem) (turns : Array Nat) (bids : Array Int)
    (requests : List Nat) : Array Int := Id.run do
  let releases := (requests.map p.release).toArray
  let mut bids := bids
  -- For each start that has been tried: what is unpaid there, and the next start to try.
  let mut known : Std.HashMap Nat (Int × Nat) := {}
  for job in requests.reverse do
    let far := max (turns.back?.getD 0) releases.back!
    let mut (start, bid, tried) := (p.release job, road.own p job far, #[])
    for _ in [:2 * turns.size + releases.size] do
      let own := road.own p job start
      if bid ≤ own then break
      if !known.contains start then
        let step := gap releases start (gap turns start (gap turns (start + p.duration job) far))
        known := known.insert start ((road.paymentLine p job start 0).value, start + step)
      let (unpaid, next) := known[start]!
      (start, bid, tried) := (next, min bid (own + unpaid), tried.push (start, own))
    for (time, own) in tried do
      known := known.modify time fun (unpaid, next) => (unpaid - max 0 (bid - own), next)
    bids := bids.setIfInBounds job bid
  return bids

def bids (road : Road) (p : Problem) (pages : List (List Nat)) : Array Int :=
  let turns := ((road.bill :: road.tolls.toList).flatMap (·.starts.toList)).mergeSort.eraseReps
  pages.foldl (road.bidsOfPage p turns.toArray) (Array.replicate p.size 0)

end Minsum.Road
