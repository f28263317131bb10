"""What makes a document a homework question: a line of its notes.

Every version of the document and every table carries the notes, so the line comes back with the
answer, however that was saved.
"""

import re

from flexgrid_gui.model.document import Document

_LINE = re.compile(r"^Homework question(?: (\w+))?[ \t.\r]*$", re.MULTILINE | re.IGNORECASE)


def is_question(document: Document) -> bool:
    return _LINE.search(document.notes) is not None


def question_line(code: str) -> str:
    return f"Homework question {code}"


def question_code(document: Document) -> str | None:
    found = _LINE.search(document.notes)
    return found[1] if found else None
