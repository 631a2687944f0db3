"""The pieces of HTML that the page and the notebook share. All text is escaped here."""

import html
from collections.abc import Iterable, Sequence

from minsum.report.summaries import AnyResult, Summary, warnings_on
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
    return paragraphs((f"Warning: {warning}" for warning in warnings_on(result)), "warning")
