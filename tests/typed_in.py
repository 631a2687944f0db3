"""Tables as a test types them in."""

import io

import openpyxl

import minsum


def from_text(content, **options):
    data = content if isinstance(content, bytes) else content.encode()
    return minsum.read(io.BytesIO(data), **options)


def workbook(path, change=None, **sheets):
    """Save sheets of rows, after `change` has seen the first. A pair is a value and its format."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for number, row in enumerate(rows, start=1):
            for position, value in enumerate(row, start=1):
                cell = sheet.cell(number, position)
                if isinstance(value, tuple):
                    cell.value, cell.number_format = value
                else:
                    cell.value = value
    if change:
        change(book.worksheets[0])
    book.save(path)
    return path


def column(jobs, attribute="duration"):
    return [getattr(job, attribute) for job in jobs]


def warned(jobs):
    return "\n".join(jobs.warnings)
