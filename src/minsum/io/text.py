"""From bytes to text. A code page is not marked in its file, so it is never assumed silently."""

import codecs
import re

from minsum.io.cells import quoted
from minsum.io.code_pages import likely_code_pages
from minsum.io.table import Reading

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 2**16

_FOREIGN_WORD = re.compile(rb'(?<![^\s,;"])[^\s,;"\x80-\xff]*+[\x80-\xff][^\s,;"]*')
_UTF8_LETTER = re.compile(rb"(?<![\x80-\xff])[\xc2-\xc5][\x80-\xbf](?![\x80-\xff])")
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_FENCE = re.compile(r"^[ \t]*```\w*[ \t]*(?=[\r\n]|\Z)", re.MULTILINE)


def decode(data: bytes, reading: Reading) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or reading.options.encoding or _unmarked_utf16(data)
    if not encoding and len(_CONTROL.findall(data[:1024])) > 4:
        raise reading.error("it is not text, JSON, gzip, Parquet or a workbook")
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise reading.error(f"{encoding!r} is not an encoding; try cp1252 or utf-8") from None
    except UnicodeError as error:
        at = getattr(error, "start", 0)
        if encoding or _UTF8_LETTER.search(data):
            line = len(data[: at + 1].splitlines())
            cause = f"line {line} is not valid {encoding or 'UTF-8, as the rest is'}"
            advice = f"retype it, or pass the right {reading.option('encoding')}"
            raise reading.error(f"{cause}; {advice}") from None
        text = _decode_legacy(data, at, reading)
    return tidy(text)


def tidy(text: str) -> str:
    """Remove padding, stray byte-order marks, and a Markdown fence around the text."""
    text = text.replace("\0", "").replace("\ufeff", "").rstrip("\x1a")
    return _FENCE.sub("", text) if "```" in text else text


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:64]
    for name, zeros, letters in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if start[zeros::2].count(0) > len(start) // 4 and 0 not in start[letters::2]:
            return name
    return None


def _decode_legacy(data: bytes, first_fault: int, reading: Reading) -> str:
    words = _FOREIGN_WORD.findall(data[max(0, first_fault - 80) : first_fault + _SAMPLE])
    guesses, option = likely_code_pages(words), reading.option("encoding")

    def sample(encoding: str) -> str:
        return quoted(words[0].decode(encoding, "replace"))

    if len(guesses) == 1:
        try:
            text = data.decode(guesses[0])
        except UnicodeError:
            pass
        else:
            reading.warn(
                f"it is not UTF-8, and was read as {guesses[0]}, which gives "
                f"{sample(guesses[0])}; if that is wrong, pass {option}"
            )
            return text
    choices = ", ".join(f"{name} gives {sample(name)}" for name in guesses or ["cp1252"])
    line = len(data[: first_fault + 1].splitlines())
    raise reading.error(
        f"line {line} is not UTF-8, and its code page is unclear ({choices}); pass {option}"
    )
