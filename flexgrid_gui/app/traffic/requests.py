"""The controls that say what a request asks for, which hold for watching and measuring alike."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from flexgrid_gui.algorithms.traffic.arrivals import ROUTE_ORDERS, Traffic, checked_traffic
from flexgrid_gui.app.widgets.basic import NumberBox, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.limits import MAX_ROUTES

_HOLDING_CAPS = {"any time": None, "≤ 2 × mean": 2}


def choice(name: str, items: list[str]) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.addItems(items)
    return box


def algorithm_title(name: str) -> str:
    return name.replace("-", " ").capitalize()


class RequestControls(QWidget):
    changed = Signal()

    def __init__(self, space: Workspace) -> None:
        super().__init__()
        self._space = space
        self.low, self.high = (
            NumberBox(f"{end} request", 1, 9_999) for end in ("Least", "Largest")
        )
        self.unit = choice("Unit of a request", ["colors", "Gb/s"])
        self.holding = choice("Holding time", list(_HOLDING_CAPS))
        self.holding.setToolTip("Holding times are exponential. A cap draws a longer one again")
        self.routes = NumberBox("Routes to try", 1, MAX_ROUTES, space.solver.settings.routes)
        self.order = choice("Order of the routes", [f"by {order}" for order in ROUTE_ORDERS])
        self.seed = NumberBox("Seed", 0, 9_999)
        self._on_networks = QWidget()
        self._on_networks.setLayout(row(label("Routes"), self.routes, self.order))
        sizes = row(label("Size"), self.low, label("to"), self.high, self.unit)
        holding = row(label("Holding"), self.holding)
        self.setLayout(
            row(sizes, holding, self._on_networks, row(label("Seed"), self.seed), spacing=9)
        )
        self.low.valueChanged.connect(lambda low: self.high.show_value(max(low, self.high.value())))
        self.high.valueChanged.connect(lambda top: self.low.show_value(min(top, self.low.value())))
        for number in (self.low, self.high, self.routes, self.seed):
            number.valueChanged.connect(self.changed)
        for box in (self.unit, self.holding, self.order):
            box.activated.connect(self.changed)
        space.appearance.changed.connect(self._fit_text)
        self._fit_text()

    def _fit_text(self) -> None:
        for number in (self.low, self.high, self.routes, self.seed):
            number.setFixedWidth((3 if number is self.routes else 4) * self._space.look.em + 14)

    def show_traffic(self, traffic: Traffic) -> None:
        self.low.show_value(traffic.sizes[0])
        self.high.show_value(traffic.sizes[1])
        self.unit.setCurrentIndex(traffic.in_gbps)

    def fit_network(self) -> None:
        self._on_networks.setVisible(self._space.session.instance.links is not None)

    def runs(self, erlangs: object, algorithms: object, routes: str = "") -> list[Traffic]:
        sizes, in_gbps = (self.low.value(), self.high.value()), bool(self.unit.currentIndex())
        return checked_traffic(
            erlangs,
            sizes if in_gbps else None,
            None if in_gbps else sizes,
            algorithms,
            routes or self.routes.value(),
            ROUTE_ORDERS[self.order.currentIndex()],
            _HOLDING_CAPS[self.holding.currentText()],
            self._space.solver.settings.channel_width,
            self.seed.value(),
        )
