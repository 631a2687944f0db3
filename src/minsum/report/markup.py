"""The pieces of HTML that the page and the notebook share. All text is escaped here."""

import html
from collections.abc import Iterable, Sequence

from minsum.io.clock import warnings_of
from minsum.report.summaries import AnyResult, Summary
from minsum.report.wording import visible


def text(content: str) -> str:
    # A notebook would read the text between two dollar signs as mathematics.
    return html.escape(visible(content)).replace("$", "<span>$</span>")


def table(rows: Sequence[Sequence[str]], kind: str, *, has_header: bool = False) -> str:
    def line(row: Sequence[str], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{text(cell)}</{tag}>' for cell in row)}</tr>"

    head = f"<thead>{line(rows[0], 'th')}</thead>" if has_header else ""
    body = "".join(line(row, "td") for row in rows[has_header:])
    return f'<table class="{kind}">{head}<tbody>{body}</tbody></table>' if rows else ""


def paragraphs(texts: Iterable[str], kind: str = "note") -> str:
    return "".join(f'<p class="{kind}">{text(content)}</p>' for content in texts)


def violations(summary: Summary, limit: int) -> str:
    rest = len(summary.violations) - limit
    more = [f"... and {rest} more."] if rest > 0 else []
    return table(summary.violations[:limit], "violations") + paragraphs(more)


def warnings(result: AnyResult) -> str:
    said = dict.fromkeys((*warnings_of(result.instance), *getattr(result, "warnings", ())))
    return paragraphs((f"Warning: {warning}" for warning in said), "warning")
