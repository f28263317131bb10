"""Puts the menus on a window, and keeps their commands up to date."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QMenu, QMenuBar

from flexgrid_gui.app.canvas.hits import Hit
from flexgrid_gui.app.menus.commands import Actions, Menu
from flexgrid_gui.app.menus.edit import EditTargets, context_entries
from flexgrid_gui.app.menus.solve import help_menu


class Menus(QObject):
    def __init__(self, bar: QMenuBar, menus: Iterable[Menu], targets: EditTargets) -> None:
        super().__init__(bar)
        self._targets, space, table = targets, targets.space, targets.side.table
        self.actions = actions = Actions(space.window)
        bar.installEventFilter(actions)
        for menu in (*menus, help_menu(space.window, actions)):
            actions.fill_submenu(bar.addMenu(menu.title), menu)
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

    def _pop_up(self, hit: Hit | None, at: QPoint) -> None:
        menu = QMenu(self._targets.space.window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.actions.fill(menu, context_entries(self._targets, hit), lasting=False)
        menu.popup(at)
