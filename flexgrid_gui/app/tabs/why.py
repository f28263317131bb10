"""The Why tab: the verdict in full with its proof, or the story of the selected lightpath."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from PySide6.QtWidgets import QTextBrowser

from flexgrid_gui.algorithms.analysis.explain import explain
from flexgrid_gui.algorithms.job import Remedies, Status
from flexgrid_gui.app.document.session import Origin
from flexgrid_gui.app.solving.verdict_bar import current_verdict
from flexgrid_gui.app.tabs.profit_curve import ProfitCurve
from flexgrid_gui.app.tabs.tab import Tab, as_page
from flexgrid_gui.app.widgets.basic import column
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import listed


class WhyTab(Tab):
    def __init__(self, space: Workspace) -> None:
        sources = (space.session, space.selection, space.solver, space.advisor)
        super().__init__(space, "Why", [source.changed for source in sources])
        self.text = QTextBrowser()
        self.text.setAccessibleName("Explanation")
        self.curve = ProfitCurve(space)
        self._page = ""
        self.curve.toggled.connect(lambda: self.text.setVisible(self.curve.points is None))
        self.setLayout(column(self.text, self.curve, spacing=0, margin=4))

    def refresh(self) -> None:
        index = self.space.selection.single
        session = self.space.session
        is_offered = not session.is_question or self.curve.points is not None
        self.curve.setVisible(bool(session.instance.lightpaths) and is_offered)
        page = self._overview() if index is None else self._about(index)
        if page != self._page:
            self._page = page
            self.text.setHtml(page)

    def _about(self, index: int) -> str:
        space = self.space
        state, best = space.session.state, space.session.state.result or space.advisor.best
        proved = best is not None and best.status is Status.OPTIMAL
        story = explain(
            state.document,
            index,
            space.advisor.prices,
            optimal=bool(proved and best and state.report and best.profit == state.report.profit),
            own=state.origin is Origin.HAND,
            report=state.report,
            routes=space.solver.settings.routes,
        )
        # The grid and the table then show another assignment than the one explained here.
        whose = "In your assignment: " if space.session.preview else ""
        return as_page(whose + story.heading, story.sentences)

    def _overview(self) -> str:
        verdict, document = current_verdict(self.space), self.space.session.document
        hint = "Select a lightpath to see why it got what it got." * bool(
            document.instance.lightpaths
        )
        return as_page(
            verdict.headline.lstrip("✓✕!? "),
            [
                verdict.detail,
                *self._remedies(verdict.remedies or Remedies()),
                hint,
                *self._proof(),
                *document.notes.splitlines(),
            ],
        )

    def _remedies(self, said: Remedies) -> Iterator[str]:
        remedies = self.space.advisor.remedies
        if remedies and remedies.smallest_W and remedies.smallest_W != said.smallest_W:
            claim = "is the smallest that works" if remedies.proved_smallest else "is enough"
            yield f"W = {remedies.smallest_W} {claim}."
        if remedies and remedies.looser_model and remedies.looser_model != said.looser_model:
            yield f"The {remedies.looser_model} model has a valid assignment with this W."
        if remedies and remedies.unpinned and not said.unpinned:
            yield "Without the pins there is a valid assignment."
        if remedies and remedies.optional:
            yield "If lightpaths may be blocked, the others can be carried with this W."

    def _proof(self) -> Iterator[str]:
        prices, instance = self.space.advisor.prices, self.space.session.instance
        if prices is None:
            return
        most = short_text(prices.bound, 16)
        if instance.features:
            yield _proof_off_the_line(instance, prices.per_edge, most)
            return
        priced = [instance.span_label(e, e + 1) for e, p in enumerate(prices.per_edge, 1) if p]
        if not priced:
            yield f"No edge is short of colors, and no model earns more than {most}."
            return
        yield (
            f"An edge's price is what one color on it is worth. Colors are scarce on"
            f" {listed(priced)}. From the prices alone, the checker confirms that no model earns"
            f" more than {most}."
        )


def _proof_off_the_line(instance: Instance, prices: Sequence[Decimal], most: str) -> str:
    noun = "fiber" if instance.directed else "edge" if instance.links is None else "link"
    dearest = sorted((f for f, price in enumerate(prices) if price), key=lambda f: -prices[f])
    if not dearest:
        return f"Every {noun} is priced at 0, and no assignment earns more than {most}."
    priced = [f"{instance.fiber_label(f)} ({short_text(prices[f], 7)})" for f in dearest]
    return (
        f"The price of {'an' if noun == 'edge' else 'a'} {noun} is what one color on it is worth."
        f" Colors are scarce on {listed(priced)}. From the prices alone, the checker confirms that"
        f" no assignment{', on any routes,' * (instance.links is not None)} earns more than {most}."
    )
