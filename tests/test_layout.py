"""A search for a class's name finds one class."""

import re
from collections import Counter
from pathlib import Path

import flexgrid_gui


def test_no_two_classes_share_a_name():
    files = Path(flexgrid_gui.__file__).parent.rglob("*.py")
    texts = (file.read_text(encoding="utf-8") for file in files)
    names = Counter(name for text in texts for name in re.findall(r"(?m)^class (\w+)", text))
    assert len(names) > 100
    assert [name for name, count in names.items() if count > 1] == []
