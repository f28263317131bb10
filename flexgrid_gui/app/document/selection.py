"""Which lightpaths are selected, under the pointer and followed by the grid, for all views."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from flexgrid_gui.app.document.session import Session


class Selection(QObject):
    changed = Signal()
    hover_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._lightpaths = session.instance.lightpaths
        self.indices: frozenset[int] = frozenset()
        self.hovered: int | None = None
        # The grid shows only the links of this one's route.
        self.followed: int | None = None
        session.replaced.connect(self._forget)
        session.edited.connect(self._follow_edit)

    @property
    def single(self) -> int | None:
        return next(iter(self.indices)) if len(self.indices) == 1 else None

    def select(self, indices: Iterable[int], stay: bool = False) -> None:
        """A grid that follows a route goes over to the new one's, unless it is to `stay`."""
        chosen = frozenset(indices)
        if chosen != self.indices:
            self.indices = chosen
            if self.followed is not None and self.single is not None and not stay:
                self.followed = self.single
            self.changed.emit()

    def follow(self, index: int | None) -> None:
        if index != self.followed:
            self.followed = index
            self.changed.emit()

    def hover(self, index: int | None) -> None:
        if index != self.hovered:
            self.hovered = index
            self.hover_changed.emit()

    # These two emit nothing: `Session.changed` follows at once, and every view redraws on that.
    def _forget(self) -> None:
        self.indices, self.hovered, self.followed = frozenset(), None, None

    def _follow_edit(self) -> None:
        instance = self._session.instance
        before, self._lightpaths = self._lightpaths, instance.lightpaths
        if len(before) != len(instance.lightpaths):
            names = {before[index].name for index in self.indices} & instance.index_of.keys()
            self.indices, self.hovered = frozenset(map(instance.index_of.__getitem__, names)), None
            if self.followed is not None:
                self.followed = instance.index_of.get(before[self.followed].name)
        if instance.links is None:
            self.followed = None
