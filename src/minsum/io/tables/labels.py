"""The words by which tables label a row that sums up others."""

import re
from collections.abc import Callable, Sequence
from enum import Enum, auto
from statistics import fmean, median

_TOTALS = (
    "total totals totale totali totaal totalt totaux totales sum sums summe summa somme somma suma "
    "soma gesamt insgesamt gesamtsumme gesamtzeit gesamtdauer gesamtergebnis zwischensumme "
    "subtotal subtotals overall razem ogółem łącznie celkem spolu součet összesen yhteensä kokku "
    "kopā viso ukupno skupaj toplam jumlah tổng samtals "
    "общее общий общая "
    "итого итог всего сумма разом всього усього общо укупно σύνολο المجموع الإجمالي مجموع "
    "\N{GREEK SMALL LETTER SIGMA}"
)
_TOTALS_WITHOUT_SPACES = (
    "合计 合計 总计 總計 小计 小計 総計 共计 总和 汇总 합계 총계 소계 รวม कुल סך סה״כ"
)
_STATISTICS: dict[str, Callable[[Sequence[float]], float]] = {
    **dict.fromkeys(("average", "avg", "mean", "mittelwert", "moyenne", "promedio"), fmean),
    **dict.fromkeys(("max", "maximum"), max),
    **dict.fromkeys(("min", "minimum"), min),
    "median": median,
    "count": len,
}
_FILLER = re.compile(
    r"\d+|grand|sub|sous|général|general|genel|cộng|of|all|for|the|h|time|duration|work|processing"
    r"|stunden|(job|task|order|hour|hr|min|minute|day|week)s?"
)
_WORD = re.compile(r"[^\W_]+")
_STEMS = f"{_TOTALS} {_TOTALS_WITHOUT_SPACES} {' '.join(_STATISTICS)}".casefold().split()
_TOTAL_WORDS = frozenset(_TOTALS.casefold().split())


class Label(Enum):
    TOTAL = auto()
    """Says only that: "Total hours", "Summe"."""
    MENTION = auto()
    """Could name a job as well: "Total rebuild", "Press total"."""
    STATISTIC = auto()


def label_in(cell: str) -> Label | None:
    text = cell[:80].casefold()
    if any(stem in text for stem in _TOTALS_WITHOUT_SPACES.split()):
        return Label.TOTAL if sum(map(str.isalpha, text)) < 5 else Label.MENTION
    words = _WORD.findall(text)
    rest = [word for word in words if word not in _TOTAL_WORDS and not _FILLER.fullmatch(word)]
    if not _TOTAL_WORDS.isdisjoint(words):
        is_plain = not rest or not {"subtotal", "zwischensumme"}.isdisjoint(words)
        return Label.TOTAL if is_plain else Label.MENTION
    return Label.STATISTIC if words and words[0] in _STATISTICS and not rest[1:] else None


def statistic_in(cell: str) -> Callable[[Sequence[float]], float]:
    return _STATISTICS[_WORD.findall(cell.casefold())[0]]


def is_unlike_names(cell: str, names: Sequence[str]) -> bool:
    """Say whether a cell is a label by its form alone: "All jobs", "=", "Jami:", another script."""
    words = _WORD.findall(cell.casefold())
    is_filler = all(map(_FILLER.fullmatch, words)) and (
        not words or words[-1].endswith(("s", "all"))
    )
    is_foreign = not re.search("[0-9A-Za-z\u00c0-\u024f]", cell) and all(map(str.isascii, names))
    return is_filler or is_foreign or cell.endswith(":")


def labelled(cells: Sequence[str]) -> list[int]:
    """Return the cells that hold a label. A long column without any is passed over quickly."""
    text = "\n".join(cells).casefold()
    if not (stems := [stem for stem in _STEMS if all(c in text for c in stem) and stem in text]):
        return []
    pattern = re.compile("|".join(stems))
    found = {cell for cell in set(cells) if pattern.search(cell.casefold()) and label_in(cell)}
    return [entry for entry, cell in enumerate(cells) if cell in found]
