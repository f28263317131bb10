"""The names in a class list: a name to a line, or a table from a spreadsheet or a platform."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from flexgrid_gui.algorithms.homework import MAX_STUDENTS
from flexgrid_gui.files.source import FilePath, decode, read_bytes
from flexgrid_gui.files.tables.cells import text_of
from flexgrid_gui.files.tables.workbook import is_workbook, read_sheets
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.phrases import listed

Rows = list[list[str]]

# Headings, as `words` spells them and without spaces. The first that a table has is taken.
_GIVEN = "firstname givenname first forename vorname prenom nombre nome voornaam imie"
_FAMILY = (
    "lastname familyname surname last nachname familienname nomdefamille apellidos apellido"
    " cognome achternaam nazwisko"
)
_WHOLE = (
    "fullname studentname name names nom naam displayname student students participant"
    " participants pupil learner nombre nome 姓名 氏名 фио имя"
)
_OTHER = "username login email emailaddress mail studentid studentnumber idnumber matrikelnummer id"
_HEADER_ROWS = 10
_LONGEST_NAME = 200
_RULE = re.compile(r"[-=_*`: ]{3,}")
_BULLET = re.compile(r"^(?:\d{1,4}[.)]|[-*•])\s+(?=\S)")


@dataclass(frozen=True)
class ClassList:
    """No two of the names are the same."""

    names: tuple[str, ...]
    warnings: tuple[str, ...] = ()


def words(text: str) -> list[str]:
    """In lower case and without accents, since platforms drop both from the names of files."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"[^\W\d_]+|\d+", "".join(c for c in letters if not unicodedata.combining(c)))


def class_list(count_or_file: str) -> ClassList:
    if re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", count_or_file):
        count = int(count_or_file)
        _require_size(count)
        return ClassList(tuple(f"Student {n:0{len(str(count))}}" for n in range(1, count + 1)))
    try:
        return read_class_list(count_or_file)
    except InputError as error:
        raise InputError(f"The class list {count_or_file}: {error}") from None


def read_class_list(path: FilePath) -> ClassList:
    data, warnings = read_bytes(path), list[str]()
    if is_workbook(data):
        sheets = [sheet for sheet in read_sheets(data) if not sheet.is_hidden]
        tables = [_tidy(sheet.rows) for sheet in sheets] or [[]]
        place = next((at for at, rows in enumerate(tables) if _header(rows)), 0)
        rows, joint = tables[place], " "
        if sheets:
            warnings += sheets[place].warnings
        if len(sheets) > 1:
            warnings.append(f"Only the sheet {quoted(sheets[place].sheet)} was read")
    else:
        decoded = decode(data)
        rows, joint = _split(decoded.text)
        warnings += decoded.warnings
    names = _under_header(rows, joint, warnings) if _header(rows) else _bare(rows, joint, warnings)
    if not (names := [name for name in names if not _RULE.fullmatch(name)]):
        raise InputError("It holds no names")
    _require_size(len(names))
    if len(longest := max(names, key=len)) > _LONGEST_NAME:
        raise InputError(f"{quoted(longest)} is too long for a name. Put one name on each line")
    return ClassList(_told_apart(names, warnings), tuple(warnings))


def _require_size(count: int) -> None:
    if not 1 <= count <= MAX_STUDENTS:
        raise InputError(f"A class has 1 to {MAX_STUDENTS:,} students, not {count:,}")


def _split(text: str) -> tuple[Rows, str]:
    """The cells, and what joins those of one name: a comma may well be a part of it."""
    if re.match(r'\s*(\{\s*"|\[\s*["{])', text):
        raise InputError("This is JSON. Give a table, or a text with one name on each line")
    text = re.sub(r'\A"?sep=.*\n', "", re.sub(r"\r+\n?", "\n", text))
    tables = {mark: _tidy(_cells(text, mark)) for mark in "\t;,|"}

    def merit(mark: str) -> tuple[bool, bool]:
        rows, header = tables[mark], _header(tables[mark])
        has_columns = bool(header and len(rows[header[0]]) > 1)
        return has_columns, 2 * sum(len(row) > 1 for row in rows) > sum(map(any, rows))

    mark = max(tables, key=merit)
    return tables[mark], ", " if mark == "," else " "


def _cells(text: str, mark: str) -> Rows:
    def reader(lines: str, strict: bool) -> Rows:
        return list(
            csv.reader(io.StringIO(lines), delimiter=mark, skipinitialspace=True, strict=strict)
        )

    try:
        return reader(text, strict=True)
    except csv.Error:  # A stray quote must not swallow the students after it.
        return [row for line in text.split("\n") for row in reader(line[:10_000], False) or [[]]]


def _tidy(rows: Sequence[Sequence[str]]) -> Rows:
    def tidy(cell: str) -> str:
        text = re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text_of(cell))
        return unicodedata.normalize("NFC", " ".join(text.split()))

    tidied = [list(map(tidy, row)) for row in rows]
    return [
        [] if row and re.match(r"#( |$)", row[0]) and not any(row[1:]) else row for row in tidied
    ]


def _header(rows: Rows) -> tuple[int, list[int]] | None:
    """The row of headings, and the columns that make up a name. A wider row beats a title."""
    filled = [(place, row) for place, row in enumerate(rows) if any(row)][:_HEADER_ROWS]
    found = [(place, columns) for place, row in filled if (columns := _name_columns(row))]
    return max(found, key=lambda each: sum(map(bool, rows[each[0]])) > 1, default=None)


def _name_columns(row: list[str]) -> list[int]:
    headings = ["".join(words(cell)) for cell in row]
    given, family, whole, other = (
        [headings.index(word) for word in known.split() if word in headings][:1]
        for known in (_GIVEN, _FAMILY, _WHOLE, _OTHER)
    )
    if given and family:
        return given + family
    # Beside "Vorname" or "Prénom", "Name" and "Nom" are the family name.
    if given and whole and given != whole and headings[whole[0]] in ("name", "nom", "naam"):
        return given + whole
    if family and whole and headings[whole[0]] == "name":
        return whole + family
    return whole or family or given or other


def _under_header(rows: Rows, joint: str, warnings: list[str]) -> list[str]:
    place, columns = _header(rows) or (0, [])
    headings, names, nameless = rows[place], [], []
    if above := [quoted(" ".join(row).strip()) for row in rows[:place] if any(row)]:
        warnings.append(f"Skipped, because it stands above the headings: {listed(above)}")
    for number, row in enumerate(rows[place + 1 :], place + 2):
        if not any(row) or row == headings or row[0] == "Points Possible":  # Canvas adds that.
            continue
        if len(headings) == 1:
            names.append(joint.join(filter(None, row)))
        elif any(row[len(headings) :]) and joint != " ":
            raise InputError(
                f"Row {number} has more cells than there are headings. Put a name that holds a"
                " comma in double quotes"
            )
        elif name := " ".join(row[at] for at in columns if at < len(row)).strip():
            names.append(name)
        else:
            nameless.append(str(number))
    if nameless:
        warnings.append(f"Skipped, because there is no name: row {listed(nameless)}")
    return names


def _bare(rows: Rows, joint: str, warnings: list[str]) -> list[str]:
    """With no known heading, a name is the cells of its row that are no number and no address."""

    def is_wordy(cell: str) -> bool:
        return any(map(str.isalpha, cell)) and not re.fullmatch(r"\S+@\S+|[A-Za-z]?\d+", cell)

    rows = [cells for row in rows if (cells := list(filter(None, row)))]
    if len(rows) == 1 and sum(map(is_wordy, rows[0])) > 2:
        raise InputError("It has a single line of several names. Put one name on each line")
    only_words = [all(map(is_wordy, row)) for row in rows]
    if len(rows) > 2 and only_words[0] and not any(only_words[1:]):
        warnings.append(f"Skipped as a heading: {quoted(joint.join(rows.pop(0)))}")
    names = [_BULLET.sub("", joint.join(filter(is_wordy, row)) or row[0]) for row in rows]
    if any(len(row) > 1 for row in rows):
        warnings.append(
            f'No column is headed "name", so each row was read as one, the first as'
            f" {quoted(names[0])}"
        )
    return names


def _told_apart(names: list[str], warnings: list[str]) -> tuple[str, ...]:
    counts = Counter(names)
    taken, unique = set(names), []
    for name in names:
        numbered, number = name, 0
        while counts[name] > 1 and numbered in taken:
            number += 1
            numbered = f"{name} ({number})"
        taken.add(numbered)
        unique.append(numbered)
    if repeated := [quoted(name) for name, count in counts.items() if count > 1]:
        warnings.append(f"Listed more than once, and numbered in order: {listed(repeated)}")
    return tuple(unique)
