"""The menus are short, work by keyboard, and are called in the texts what they are called."""

import re
from pathlib import Path

from PySide6.QtWidgets import QMenu

ROOT = Path(__file__).parents[2]
TEXTS = ("README.md", "docs/*.md", "resources/**/*.md", "resources/*.html", "flexgrid_gui/**/*.py")


def entries(menu):
    """Each title with its submenu, or with None."""
    if isinstance(menu, QMenu):
        menu.aboutToShow.emit()
    return {a.text(): QMenu.menuInAction(a) for a in menu.actions() if not a.isSeparator()}


def test_each_menu_is_short_and_no_letter_picks_two_entries(user):
    menus = list(entries(user.window.menuBar()).values())
    assert {menu.title(): len(entries(menu)) for menu in menus if len(entries(menu)) > 16} == {}
    for menu in menus:
        titles = entries(menu)
        letters = re.findall(r"&(\w)", " ".join(titles).lower())
        assert len(letters) == len(set(letters)), [*titles]
        menus += filter(None, titles.values())


def leads_somewhere(menu, words):
    """Whether the words begin with a way through this menu. A title's aside may be left out."""
    for title, submenu in entries(menu).items():
        name = re.sub(r"&|…|\s+\(.*", "", title).strip()
        rest = words.removeprefix(name)
        if rest != words and not rest.startswith(" ▸ "):
            return True
        if rest != words and submenu and leads_somewhere(submenu, rest[3:]):
            return True
    return False


def test_every_way_through_the_menus_that_a_text_names_exists(user):
    files = [file for pattern in TEXTS for file in ROOT.glob(pattern)]
    texts = {file.name: " ".join(file.read_text("utf-8").split()) for file in files}
    ways = [
        (name, text[found.start() :][:90])
        for name, text in texts.items()
        for found in re.finditer(r"(?<!▸ )\b(File|Edit|View|Solve|Learn|Help) ▸ ", text)
    ]
    assert len(ways) > 20
    assert [way for way in ways if not leads_somewhere(user.window.menuBar(), way[1])] == []
