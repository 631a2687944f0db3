"""Write the tutorial's two workbooks: `python examples/make_workbooks.py [FOLDER]`.

They describe one label press, whose orders are made up. A test keeps them equal to these tables.
"""

import datetime as dt
import sys
from collections.abc import Sequence
from pathlib import Path

import openpyxl
from openpyxl.styles import Font

Table = Sequence[Sequence[object]]


def at(day: str, time: str = "") -> dt.date:
    """Return a day of the first week of March 2027, with or without a time."""
    date = dt.date(2027, 3, 1 + ["Mon", "Tue", "Wed", "Thu", "Fri"].index(day))
    return dt.datetime.combine(date, dt.time.fromisoformat(time)) if time else date


HEADER = (
    *("Order", "Family", "Duration (min)", "Weight", "Release", "Due"),
    *("Must follow", "Latest end", "Fixed start", "Unbroken"),
)
START = at("Mon", "08:00")
MONDAY: Table = (
    HEADER,
    ("honey", "paper", 120, 1, START, at("Mon")),
    ("shampoo", "film", 150, 2, START, at("Mon")),
    ("jam", "paper", 90, 1, START, at("Tue")),
    ("gin-proof", "foil", 30, 1, START, at("Mon")),
    ("gin", "foil", 180, 3, START, at("Wed"), "gin-proof", None, None, "yes"),
    ("olive-oil", "film", 135, 1, START, at("Tue")),
    ("cough-syrup", "film", 105, 5, at("Tue", "08:00"), at("Tue"), None, at("Wed", "12:00")),
    ("coffee", "foil", 150, 2, START, at("Tue")),
    ("wine-front", "paper", 210, 2, at("Tue", "12:30"), at("Thu"), None, None, at("Wed", "09:00")),
    ("wine-back", "paper", 120, 2, at("Tue", "12:30"), at("Thu"), "wine-front"),
    ("candles", "foil", 90, 1, START, at("Thu")),
    ("soap", "film", 165, 1, START, at("Thu")),
)
WEDNESDAY: Table = (
    HEADER,
    ("wine-front", "paper", 90, 2, at("Tue", "12:30"), at("Thu"), None, None, at("Wed", "11:00")),
    ("wine-back", "paper", 120, 2, at("Tue", "12:30"), at("Thu"), "wine-front"),
    ("olive-oil", "film", 135, 1, START, at("Tue")),
    ("candles", "foil", 90, 1, START, at("Thu")),
    ("soap", "film", 165, 1, START, at("Thu")),
    ("chilli-sauce", "film", 60, 5, at("Wed", "11:00"), at("Wed")),
)
SETUPS: Table = (
    ("from/to (min)", "paper", "film", "foil"),
    ("paper", 0, 20, 40),
    ("film", 15, 0, 35),
    ("foil", 30, 25, 0),
    ("start", 10, 15, 30),
)
BREAKS: Table = (
    ("Start", "End", "Reason"),
    (at("Tue", "15:30"), at("Tue", "16:30"), "service"),
    (at("Fri"), None, "works outing"),
)


def write(path: Path, orders: Table) -> None:
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.worksheets[0])
    for title, table in (("Orders", orders), ("Setups", SETUPS), ("Breaks", BREAKS)):
        sheet = workbook.create_sheet(title)
        for row in table:
            sheet.append(row)
        sheet.freeze_panes = "B2"
        for column in sheet.columns:
            sheet.column_dimensions[column[0].coordinate[0]].width = 17
            column[0].font = Font(bold=True)
            for cell in column:
                if isinstance(cell.value, dt.datetime):
                    cell.number_format = "yyyy-mm-dd hh:mm"
    workbook.save(path)


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent
    write(folder / "week.xlsx", MONDAY)
    write(folder / "wednesday.xlsx", WEDNESDAY)
