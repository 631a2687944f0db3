"""Rows of totals, known by their label, their formula, their sums and what they leave empty.

An equal sum alone never drops a row, since a real job may happen to equal one.
"""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import isclose

from minsum.io.cells import as_name, quoted
from minsum.io.numerals import roughly
from minsum.io.tables.body import Body
from minsum.io.tables.contents import rough_length
from minsum.io.tables.labels import Label, is_unlike_names, label_in, labelled, statistic_in
from minsum.io.units import unit_named

_SEARCHED_CELLS = 100_000
"""In a larger table, a label is looked for only among the names and in the last row."""
_NEARBY = 20
_MOST_REMARKS = 3
_ROUNDING = 0.01
_ROUNDING_IF_LABELLED = 0.05


def leave_out_totals(body: Body, name: int | None, amounts: Sequence[int]) -> None:
    """`name` is the position of the names, and `amounts` those that the durations come from."""
    judge = _Judge(body, name, amounts)
    by_reason = defaultdict(set)
    for entry, reason in judge.totals().items():
        by_reason[reason].add(body.indices[entry])
    if len(by_reason) > _MOST_REMARKS:
        by_reason = defaultdict(set, {"each sums up other rows": set().union(*by_reason.values())})
    for reason, indices in by_reason.items():
        body.leave_out([at for at, index in enumerate(body.indices) if index in indices], reason)


def _amount(cell: str) -> float | None:
    number = roughly(cell)
    return rough_length(cell) if number is None else number


def _is_near(amount: float, total: float) -> bool:
    return isclose(amount, total, rel_tol=_ROUNDING)


def _shape(name: str) -> str:
    return re.sub(r"\d+|\b[a-z]\b", "#", name, flags=re.IGNORECASE)


class _Judge:
    """Goes down the suspect rows, and the last one, and keeps the totals found so far."""

    def __init__(self, body: Body, name: int | None, amounts: Sequence[int]) -> None:
        self._body, self._name, self._amounts = body, name, amounts
        self._positions = range(min(len(body.headers), _SEARCHED_CELLS // _NEARBY))
        self._count = len(body.rows)
        self._is_small = self._count * len(body.headers) <= _SEARCHED_CELLS
        self._names = [""] * self._count if name is None else body.cells(name)
        self._found: dict[int, str] = {}
        self._doubts = 0
        self._sums: dict[int, list[float]] = {}
        self._labels = self._labelled()
        nameless = [] if all(self._names) else [at for at, n in enumerate(self._names) if not n]
        self._nameless = set(nameless if 2 * len(nameless) <= self._count else ())
        summing = {row for row, position in body.marks.sums if position in amounts}
        entries = enumerate(body.indices if summing else ())
        self._by_formula = {entry for entry, index in entries if index in summing}
        self._suspects = sorted({*self._labels, *self._nameless, *self._by_formula})

    def totals(self) -> dict[int, str]:
        """Return the rows that sum up others, each with the reason to think so."""
        for entry in sorted({*self._suspects, self._count - 1}):
            is_job = as_name(self._names[entry]) in self._body.reading.known_names
            if not is_job and (reason := self._reason(entry)):
                self._found[entry] = reason
        if not self._found and self._body.reading.is_of_jobs and self._is_small:
            self._found = dict.fromkeys(self._group_rows(), "each sums up a group of rows")
            if not (self._found or self._doubts):
                self._doubt_unlabelled()
        return self._found

    def _group_rows(self) -> list[int]:
        """Return the rows that leave a column empty, if each sums up those as far as the next."""
        for position in self._positions if self._amounts else ():
            bare = [entry for entry, cell in enumerate(self._body.cells(position)) if not cell]
            if not bare or 3 * len(bare) > self._count:
                continue
            cells = self._body.cells(self._amounts[0])
            before = [0, *accumulate(_amount(cell) or 0 for cell in cells)]
            sums = [
                before[last] - before[first + 1]
                for first, last in pairwise([-1, *bare, self._count])
            ]
            own = [before[entry + 1] - before[entry] for entry in bare]
            if all(own) and any(all(map(_is_near, own, side)) for side in (sums[:-1], sums[1:])):
                if len(bare) > 1:
                    return bare
                if bare == [0] and self._count > 3:
                    self._doubt(0, "though it is the sum of the rows below it")
                    break
        return []

    def _doubt_unlabelled(self) -> None:
        """Point to a total on top, or to subtotals, whose labels are in no known language."""
        if self._name is None or not self._amounts or len({*map(_shape, self._names)}) == 1:
            return
        amounts = [_amount(cell) or 0 for cell in self._body.cells(self._amounts[0])]
        if self._count > 3 and amounts[0] and isclose(amounts[0], sum(amounts[1:])):
            self._doubt(0, "though it is the sum of the rows below it")
        subtotals, first, total = [], 0, 0.0
        for entry, amount in enumerate(amounts):
            if entry - first > 1 and amount and isclose(amount, total):
                subtotals.append(entry)
                first, total = entry + 1, 0
            else:
                total += amount
        # Only a grand total may follow the last of them.
        for entry in subtotals if len(subtotals) > 1 and self._count - first < 2 else ():
            self._doubt(entry, "though it is the sum of a group of rows above it")

    def _labelled(self) -> dict[int, str]:
        labels, last = {}, self._count - 1
        for position in sorted(self._positions, key=lambda position: position == self._name):
            if self._is_small or position == self._name:
                entries = labelled(self._body.cells(position))
            else:
                entries = [last] if label_in(self._cell(last, position)) else []
            for entry in entries:
                text = self._cell(entry, position)
                # Outside the names, "min" is a unit.
                if position == self._name or not (unit_named(text) or _amount(text)):
                    labels[entry] = text
        return labels

    def _reason(self, entry: int) -> str | None:
        if entry in self._by_formula:
            return "its formula sums up other rows"
        text = self._labels.get(entry, "")
        is_name = self._names[entry] in ("", text)
        if not self._body.reading.is_of_jobs:
            is_total = is_name and (
                label_in(text) is Label.TOTAL or (text and self._has_gaps(entry))
            )
            return f"it is labelled {quoted(text)}" if is_total else None
        if text and self._is_total(entry, text, is_name):
            return f"it is labelled {quoted(text)}, and sums up other rows"
        if entry in self._nameless:
            is_total = self._is_sum(entry) and self._is_bare(entry)
            return "it has no name, and is the sum of other rows" if is_total else None
        return self._reason_for_last() if entry == self._count - 1 and not text else None

    def _is_total(self, entry: int, text: str, is_name: bool) -> bool:
        label, is_sum = label_in(text), self._is_sum(entry)
        own = [self._cell(entry, position) for position in self._amounts]
        if label is Label.STATISTIC:
            return is_name and self._is_statistic(entry)
        if not is_name:
            is_bare = self._has_gaps(entry)
        else:
            is_bare = (
                self._is_bare(entry) if label is Label.TOTAL else not self._has_own_cells(entry)
            )
        if label is Label.TOTAL and is_name:
            if None in map(_amount, own) or (is_sum and entry == self._count - 1):
                return True
            if not is_sum:
                self._doubt(entry, f"since {quoted(text)} is not the sum above it")
        if is_sum and not is_bare and (is_name or label is Label.TOTAL):
            self._doubt(entry, f"though it says {quoted(text)} and is the sum of other rows")
        return is_bare and (is_sum or not any(own))

    def _reason_for_last(self) -> str | None:
        """Judge a last row whose label, if it is one, is in an unknown language."""
        entry = self._count - 1
        above = entry - len(self._found)
        is_in_series = len({*map(_shape, self._names[-3:])}) == 1 and self._name is not None
        if above < 2 or is_in_series or not any(map(self._ends_in_sum, self._amounts)):
            return None
        has_gaps = self._has_gaps(entry)
        is_unlikely = above > 2 or has_gaps
        is_bare = not self._has_own_cells(entry)
        if is_unlikely and is_bare:
            summed = (at for at in self._positions if at != self._name and self._ends_in_sum(at))
            if len({tuple(self._body.cells(position)) for position in summed}) > 1:
                return "it is the sum of the rows above it, in several columns"
            if self._name is None and above > 2 and has_gaps:
                return "it is the sum of the rows above it, and leaves other cells empty"
        if (
            is_bare
            and self._name is not None
            and is_unlike_names(self._names[-1], self._names[:-1])
        ):
            return f"it is labelled {quoted(self._names[-1])}, and sums up other rows"
        if is_unlikely or self._name is not None:
            advice = f"if it is a total, pass {self._body.reading.option('first', above)}"
            self._doubt(entry, f"though it is the sum of the rows above it; {advice}")
        return None

    def _doubt(self, entry: int, remark: str) -> None:
        self._doubts += 1
        if self._doubts <= _MOST_REMARKS:
            self._body.reading.warn(f"{self._body.places([entry])} is read as a job, {remark}")

    def _cell(self, entry: int, position: int) -> str:
        row = self._body.rows[entry]
        return row[position] if position < len(row) else ""

    def _is_bare(self, entry: int) -> bool:
        return self._has_gaps(entry) or not self._has_own_cells(entry)

    def _has_gaps(self, entry: int) -> bool:
        """Say whether the row leaves empty what the ordinary rows around it all fill."""
        nearby = range(max(0, entry - _NEARBY), min(self._count, entry + _NEARBY))
        others = [at for at in nearby if at not in self._labels and at not in self._nameless]
        others = [at for at in others if at != entry]
        return bool(others) and any(
            not self._cell(entry, position) and all(self._cell(at, position) for at in others)
            for position in self._positions
            if position != self._name
        )

    def _has_own_cells(self, entry: int) -> bool:
        """Say whether the row has a cell, such as a due date, that sums nothing up."""
        filled = (at for at in self._positions if at != self._name and self._cell(entry, at))
        others = (at for at in filled if self._cell(entry, at) != self._labels.get(entry))
        return not all(self._sums_up(entry, position) for position in others)

    def _is_sum(self, entry: int) -> bool:
        return any(self._sums_up(entry, position) for position in self._amounts)

    def _sums_up(self, entry: int, position: int) -> bool:
        """Say whether a cell is the sum of its group or of all rows, above it or below it."""
        if not (amount := _amount(self._cell(entry, position))):
            return False
        if position not in self._sums:
            cells = self._body.cells(position)
            amounts = {cell: _amount(cell) or 0 for cell in set(cells)}
            self._sums[position] = [0, *accumulate(map(amounts.__getitem__, cells))]
        before = self._sums[position]
        start = next(reversed(self._found), -1) + 1
        later = bisect_right(self._suspects, entry)
        end = self._suspects[later] if later < len(self._suspects) else self._count
        label = label_in(self._labels.get(entry, ""))
        least = 1 if label is Label.TOTAL or (label and entry in self._nameless) else 2
        groups = [(start, entry, least), (entry + 1, end, 2)]
        sums = [
            before[last] - before[first] for first, last, size in groups if last - first >= size
        ]
        is_at_end = len(self._suspects) - later == self._count - 1 - entry
        if entry == 0 or ((label or is_at_end) and len(self._suspects) - later < _NEARBY):
            others = (at for at in self._suspects if at in self._found or at >= entry)
            sums.append(before[-1] - sum(before[at + 1] - before[at] for at in others))
        rounding = _ROUNDING_IF_LABELLED if label is Label.TOTAL else _ROUNDING
        return any(isclose(amount, total, rel_tol=rounding) for total in sums)

    def _ends_in_sum(self, position: int) -> bool:
        cells = self._body.cells(position)
        amount, total = _amount(cells[-1]) or 0, 0.0
        for entry in range(self._count - 1):
            total += 0 if entry in self._found else _amount(cells[entry]) or 0
            if total >= 2 * amount:
                return False
        return isclose(amount, total, rel_tol=_ROUNDING / 10)

    def _is_statistic(self, entry: int) -> bool:
        """Say whether a row among the last is the mean, or the like, of the jobs above it."""
        if self._count - entry > _NEARBY or {*range(entry, self._count)} - self._labels.keys():
            return False
        filled = (at for at in self._positions if at != self._name and self._cell(entry, at))
        columns = (
            self._body.cells(at) for at in filled if self._cell(entry, at) != self._labels[entry]
        )
        return entry - len(self._found) > 1 and all(self._is_figure(entry, c) for c in columns)

    def _is_figure(self, entry: int, cells: Sequence[str]) -> bool:
        if (amount := _amount(cells[entry])) is None:
            return cells[entry].startswith("=")
        above = [_amount(cells[at]) or 0 for at in range(entry) if at not in self._found]
        figure = statistic_in(self._labels[entry])(above)
        return isclose(amount, figure, rel_tol=2 * _ROUNDING)
