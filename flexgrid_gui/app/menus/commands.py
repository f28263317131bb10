"""Commands as data, and the Qt actions that are made from them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit, QMenu, QMenuBar, QWidget


@dataclass(frozen=True)
class Command:
    """`keys` are alternatives separated by " | ". With `only_on`, they work only there."""

    title: str | Callable[[], str]
    run: Callable[[], object]
    keys: str = ""
    enabled: Callable[[], object] | None = None
    checked: Callable[[], bool] | None = None
    only_on: QWidget | None = None


@dataclass(frozen=True)
class Menu:
    """If `entries` is a function, the menu is filled each time that it opens."""

    title: str
    entries: "Sequence[Entry] | Callable[[], Sequence[Entry]]"


SEPARATOR = None
Entry = Command | Menu | None

_COMMANDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
_KEYS = QKeySequence.StandardKey
_TEXT_KEYS = (_KEYS.Cut, _KEYS.Copy, _KEYS.Paste, _KEYS.SelectAll, _KEYS.Undo, _KEYS.Redo)
# macOS gives these a role by their titles: in its own menu, or in its file dialogs. It must not
# read the others, or it would take Options for the program's preferences and move it away.
_WITH_ROLES = ("About Flexgrid", "Quit", "Cut", "Copy", "Paste")


class Actions(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._lasting: list[tuple[Command, QAction]] = []
        self._window = window
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusObjectChanged.connect(self._watch_focus)

    def fill(self, menu: QMenu, entries: Iterable[Entry], lasting: bool = True) -> None:
        """Only lasting actions answer to their keys. The others just show them."""
        menu.installEventFilter(self)
        for entry in entries:
            if entry is SEPARATOR:
                menu.addSeparator()
            elif isinstance(entry, Menu):
                self.fill_submenu(menu.addMenu(entry.title), entry, lasting)
            else:
                menu.addAction(self._action(menu, entry, lasting))

    def fill_submenu(self, submenu: QMenu, menu: Menu, lasting: bool = True) -> None:
        entries = menu.entries
        if not callable(entries):
            self.fill(submenu, entries, lasting)
            return

        def refill() -> None:
            submenu.clear()
            self.fill(submenu, entries(), lasting=False)

        submenu.aboutToShow.connect(refill)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Settles whether a key is a command, or belongs to the widget that has the focus."""
        if event.type() is not QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        if isinstance(watched, QMenu | QMenuBar):
            # Here a plain letter picks an entry, though the canvas may have a use for it.
            is_kept = event.text().isalpha() and not event.modifiers() & _COMMANDING
        else:
            is_kept = isinstance(watched, QWidget) and self._is_for_elsewhere(watched, event)
        if is_kept:
            event.accept()
            return True
        return isinstance(watched, QLineEdit | QAbstractSpinBox) and self._outranks_field(event)

    def _watch_focus(self, focus: QObject | None) -> None:
        owner = focus
        while owner is not None and owner is not self._window:
            owner = owner.parent()
        if focus is not None and owner is not None:
            focus.installEventFilter(self)

    def _is_for_elsewhere(self, focus: QWidget, event: QKeyEvent) -> bool:
        """The menu bar of macOS takes its keys wherever the focus is, unless that claims them."""
        if QApplication.activePopupWidget() and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_F4):
            return False  # The list of a combo box acts on this very event, and so must get it.
        modifiers = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        keys = QKeySequence(modifiers.value | event.key())
        in_other_window = focus.window() is not self._window and not modifiers & _COMMANDING
        return any(
            keys in action.shortcuts()
            for command, action in self._lasting
            if in_other_window or command.only_on not in (None, focus)
        )

    def _outranks_field(self, event: QKeyEvent) -> bool:
        """On X11 a text field would keep Ctrl+E, Ctrl+K and others for Emacs's ways of editing."""
        is_letter = Qt.Key.Key_A <= event.key() <= Qt.Key.Key_Z
        if not (is_letter and event.modifiers() & Qt.KeyboardModifier.ControlModifier):
            return False
        keys = QKeySequence(event.keyCombination())
        is_ours = any(keys in a.shortcuts() for command, a in self._lasting if not command.only_on)
        return is_ours and not any(map(event.matches, _TEXT_KEYS))

    def refresh(self) -> None:
        for command, action in self._lasting:
            _show_state(command, action)

    def shortcuts(self) -> list[tuple[str, str]]:
        """The title and the keys, as this system writes them, of each command that has keys."""
        native = QKeySequence.SequenceFormat.NativeText
        return [
            (action.iconText(), " or ".join(keys.toString(native) for keys in action.shortcuts()))
            for _, action in self._lasting
            if action.shortcuts()
        ]

    def _action(self, menu: QMenu, command: Command, lasting: bool) -> QAction:
        action = QAction(menu, checkable=command.checked is not None)
        action.setShortcuts([QKeySequence(keys) for keys in command.keys.split(" | ") if keys])
        if command.only_on or not lasting:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        if command.only_on and lasting:
            command.only_on.addAction(action)
        if isinstance(command.title, str):
            action.setText(command.title)
        if action.iconText() not in _WITH_ROLES:
            action.setMenuRole(QAction.MenuRole.NoRole)
        action.triggered.connect(lambda: self._run(command))
        _show_state(command, action)
        if lasting:
            self._lasting.append((command, action))
        return action

    def _run(self, command: Command) -> None:
        # The document may have changed while the menu was open.
        if command.enabled is None or command.enabled():
            command.run()
        self.refresh()


def _show_state(command: Command, action: QAction) -> None:
    if callable(command.title):
        action.setText(command.title())
    if command.enabled:
        action.setEnabled(bool(command.enabled()))
    if command.checked:
        action.setChecked(command.checked())
