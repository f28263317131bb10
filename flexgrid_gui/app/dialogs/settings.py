"""The options that algorithms take."""

from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QWidget

from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.algorithms.job import Order, Settings
from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.widgets.basic import NumberBox, column, label
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.limits import MAX_COLORS, MAX_ROUTES
from flexgrid_gui.model.phrases import listed

_ORDERS = {
    Order.LISTED: "As listed",
    Order.LONGEST: "Longest first",
    Order.WIDEST: "Widest first",
    Order.MOST_PROFITABLE: "Most profitable first",
}


def edit_settings(space: Workspace) -> None:
    solver, now = space.solver, space.solver.settings
    seconds = QDoubleSpinBox(
        minimum=0.1, maximum=86_400, decimals=1, value=now.time_limit, suffix=" s"
    )
    seed = NumberBox("Seed", 0, 10**9, now.seed)
    order = QComboBox()
    order.addItems(list(_ORDERS.values()))
    order.setCurrentText(_ORDERS[now.order])
    channel = NumberBox("Channel width", 1, MAX_COLORS, now.channel_width)
    routes = NumberBox("Routes", 1, MAX_ROUTES, now.routes)
    form = Form(space.window, "Options")
    layout = fields([("Time limit", seconds)])
    for caption, widget, option in (
        ("Seed", seed, "seed"),
        ("Order", order, "order"),
        ("Channel width", channel, "channel_width"),
        *[("Routes (k)", routes, "routes")] * (space.session.instance.links is not None),
    ):
        widget.setAccessibleName(caption)
        layout.addRow(label(caption), column(widget, _used_by(option), spacing=1))
    form.set_body(layout)
    form.setMinimumWidth(34 * space.look.em)
    if form.run():
        chosen = list(_ORDERS)[order.currentIndex()]
        settings = Settings(seconds.value(), seed.value(), chosen, channel.value(), routes.value())
        solver.choose(solver.algorithm, settings)


def _used_by(option: str) -> QWidget:
    users = [algorithm.title for algorithm in CATALOG if option in algorithm.options]
    users += ["the Routes tab"] * (option == "routes")
    return label(f"For {listed(users, most=8)}", "muted", wrap=True)
