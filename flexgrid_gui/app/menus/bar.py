"""Puts the menus on a window, and keeps their commands up to date."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QMenu

from flexgrid_gui.app.canvas.hits import Hit
from flexgrid_gui.app.menus.commands import Actions
from flexgrid_gui.app.menus.edit import context_entries, edit_menu
from flexgrid_gui.app.menus.file import file_menu
from flexgrid_gui.app.menus.solve import help_menu, learn_menu, solve_menu
from flexgrid_gui.app.menus.view import view_menu

if TYPE_CHECKING:
    from flexgrid_gui.app.window import Window


class Menus(QObject):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window, space, table = window, window.space, window.side.table
        self.actions = actions = Actions(window)
        for make in (file_menu, edit_menu, view_menu, solve_menu, learn_menu, help_menu):
            menu = make(window)
            actions.fill_submenu(window.menuBar().addMenu(menu.title), menu)
        for source in (
            space.session,
            space.selection,
            space.solver,
            space.advisor,
            space.preferences,
        ):
            source.changed.connect(actions.refresh)
        space.session.history.indexChanged.connect(actions.refresh)
        window.canvas.menu_wanted.connect(self._pop_up)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        table.customContextMenuRequested.connect(
            lambda at: self._pop_up(None, table.viewport().mapToGlobal(at))
        )

    def _pop_up(self, hit: Hit | None, at: QPoint) -> None:
        menu = QMenu(self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.actions.fill(menu, context_entries(self._window, hit), lasting=False)
        menu.popup(at)
