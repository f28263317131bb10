"""Puts the menus on a window, and keeps their commands up to date."""

import sys
from collections.abc import Iterable

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QMenu, QMenuBar

from flexgrid_gui.app.canvas.hits import Hit
from flexgrid_gui.app.menus.commands import Actions, Command, Menu
from flexgrid_gui.app.menus.edit import EditTargets, context_entries
from flexgrid_gui.app.menus.solve import help_menu
from flexgrid_gui.app.widgets.basic import tell
from flexgrid_gui.files import desktop_entry


class Menus(QObject):
    def __init__(self, bar: QMenuBar, menus: Iterable[Menu], targets: EditTargets) -> None:
        super().__init__(bar)
        self._targets, space, table = targets, targets.space, targets.side.table
        self.actions = actions = Actions(space.window)
        bar.installEventFilter(actions)
        for menu in (*menus, help_menu(space.window, actions)):
            actions.fill_submenu(last := bar.addMenu(menu.title), menu)
        if sys.platform == "linux":
            title, is_shown = "Show in the Applications &Menu", desktop_entry.is_installed
            actions.fill(last, [Command(title, self._toggle_desktop_entry, checked=is_shown)])
        for source in (
            space.session,
            space.selection,
            space.solver,
            space.advisor,
            space.preferences,
            targets.canvas.tools,
        ):
            source.changed.connect(actions.refresh)
        space.session.history.indexChanged.connect(actions.refresh)
        targets.canvas.menu_wanted.connect(self._pop_up)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        table.customContextMenuRequested.connect(
            lambda at: self._pop_up(None, table.viewport().mapToGlobal(at))
        )

    def _toggle_desktop_entry(self) -> None:
        space, wanted = self._targets.space, not desktop_entry.is_installed()
        try:
            desktop_entry.set_installed(wanted)
        except OSError as error:
            cause = f"{error.filename}: {error.strerror}."
            tell(space.window, "The applications menu could not be changed.", cause)
        else:
            added = "Added to the applications menu. A double-click now opens .flexgrid files."
            space.remarked.emit(added if wanted else "Removed from the applications menu.")

    def _pop_up(self, hit: Hit | None, at: QPoint) -> None:
        menu = QMenu(self._targets.space.window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.actions.fill(menu, context_entries(self._targets, hit), lasting=False)
        menu.popup(at)
