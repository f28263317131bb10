"""From a file to bytes, and from bytes to text: the one place where input is decoded."""

import codecs
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_FILE_BYTES, MAX_LIGHTPATHS

FilePath = str | os.PathLike[str]

FILE_LIMIT = f"the limit of {MAX_FILE_BYTES // 1_000_000} MB"
TOO_MANY_LIGHTPATHS = f"There are more lightpaths than the limit of {MAX_LIGHTPATHS:,}"

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN_CODE_PAGES = ("cp1252", "mac_roman", "cp1250", "cp850")
_OTHER_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "big5"]
_RARER_CODE_PAGES = ("iso8859_2", "cp1254", "cp1257")
# Of the languages that are written in cp1250, and whose letters look like others in cp1252.
_ALPHABETS = ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "čćđšž", "ăâîşţ")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_UNUSUAL_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,39}")
_PADDING = "\ufeff\0\x1a"
_SAMPLE_BYTES = 100_000


@dataclass(frozen=True)
class Decoded:
    """After a guess, `likely` has how some names read in each encoding that may be right."""

    text: str
    encoding: str
    warnings: tuple[str, ...] = ()
    likely: Mapping[str, str] = field(default_factory=dict)


def read_bytes(path: FilePath) -> bytes:
    """The file's content. A file that is missing, unreadable or too large is an InputError."""
    try:
        if Path(path).is_dir():
            raise InputError("This is a folder, not a file")
        with Path(path).open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("There is no such file") from None
    except OSError as error:
        raise InputError(f"The file cannot be read: {error.strerror or error}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"The file is larger than {FILE_LIMIT}")
    return data


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """The text in the given encoding, or else in the one that the bytes show."""
    known = encoding or _wide_encoding(data) or _declared_encoding(data)
    if not known and _is_binary(data[:_SAMPLE_BYTES].rstrip(b"\0")):
        raise InputError("This is not a text file. Flexgrid reads JSON, CSV, TSV, text and xlsx")
    try:
        return Decoded(data.decode(known or "utf-8").strip(_PADDING), known or "utf-8")
    except LookupError:
        raise InputError(f"There is no encoding {quoted(encoding)}; try utf-8 or cp1252") from None
    except UnicodeError as error:
        if known:
            raise InputError(f"The file is not valid {known} text: {error}") from None
    guess = _likely_encoding(data)
    text = data.decode(guess, "replace").strip(_PADDING)
    likely = _readings(data, guess)
    other = "".join(
        f" In {page} it is {quoted(names)}." for page, names in list(likely.items())[1:2]
    )
    gives = f", which gives {quoted(likely[guess])}" if likely[guess] else ""
    warning = f"The file is not valid UTF-8, so it was read as {guess}{gives}.{other}"
    return Decoded(text, guess, (warning,), likely)


def _readings(data: bytes, guess: str) -> dict[str, str]:
    """How the first few unusual words read: in the guess, and in others that give letters."""
    sample = list(dict.fromkeys(_UNUSUAL_WORD.findall(data[:_SAMPLE_BYTES])))[:4]
    readings: dict[str, str] = {}
    for page in (guess, *_LATIN_CODE_PAGES, *_RARER_CODE_PAGES, *_OTHER_CODE_PAGES):
        words = [word.decode(page, "replace") for word in sample]
        is_latin = page in (*_LATIN_CODE_PAGES, *_RARER_CODE_PAGES)
        is_likely = all(
            _looks_latin(w) if is_latin else w.isalpha() and not re.search("[A-Za-z]", w)
            for w in words
        )
        if page == guess or (is_likely and ", ".join(words) not in readings.values()):
            readings[page] = ", ".join(words)
    return readings


def _declared_encoding(data: bytes) -> str | None:
    """What an XML file says of itself, unless it has been saved again as UTF-8."""
    declared = re.match(rb"<\?xml[^>]{0,99}encoding=.([\w-]{1,20})", data)
    if (
        not declared
        or declared[1].lower().startswith(b"utf")
        or "\ufffd" not in data.decode("utf-8", "replace")
    ):
        return None
    return declared[1].decode()


def _is_binary(start: bytes) -> bool:
    return len(_CONTROL.findall(start)) > 1 + len(start) // 30


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero byte of each digit and separator.
    start = data[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) // 4 and min(even, odd) <= len(start) // 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _likely_encoding(data: bytes) -> str:
    sample = data[:_SAMPLE_BYTES]
    unusual = re.sub(r"[\0-\x7f]+", "", sample.decode("utf-8", "replace"))
    if 3 * unusual.count("\ufffd") <= len(unusual) > 0:
        return "utf-8"  # With a few stray bytes.
    japanese = sample.decode("cp932", "replace")
    if re.search("[ぁ-ヶ]{2}", japanese) and "\ufffd" not in japanese[:-1]:
        return "cp932"
    # A table has too few words for statistics to tell the Latin code pages apart.
    words = _UNUSUAL_WORD.findall(sample)
    letters = {byte for word in words for byte in word if byte > 127}
    eastern = set(bytes(letters).decode("cp1250", "replace").lower())
    own = eastern - set(bytes(letters).decode("cp1252", "replace").lower())
    if len(own) >= 3 and any(eastern <= set(alphabet) for alphabet in _ALPHABETS):
        return "cp1250"
    for code_page in _LATIN_CODE_PAGES:
        if all(_looks_latin(word.decode(code_page, "replace")) for word in words):
            return code_page
    from charset_normalizer import from_bytes

    match = from_bytes(b" ".join(words), cp_isolation=_OTHER_CODE_PAGES).best()
    return match.encoding if match else _LATIN_CODE_PAGES[0]


def _looks_latin(word: str) -> bool:
    if re.search(r"[^\x00-\x7f]{4}|^[^\x00-\x7f]{3}$", word):
        return False
    for piece in re.split(r"[\xa0–—’×]", word):
        part = piece.strip("“”„«»€£°§²µ…")
        if part and not (part.isalpha() and (part.isupper() or part[1:] == part[1:].lower())):
            return False
    return True
