"""Searching for the instance on which an algorithm or a model does worst."""

import time
from dataclasses import replace
from fractions import Fraction

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QComboBox, QProgressBar, QWidget

from flexgrid_gui.algorithms.analysis import worst_case as worst
from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.solving import worst_case_tasks as tasks
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.app.widgets.basic import NumberBox, label
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.phrases import cause_of

_ABOUT = "Tries small lines for the lowest share of the optimum, and opens the smallest it finds."


def find_worst_case(space: Workspace, files: DocumentFiles) -> None:
    form = WorstCaseForm(space)
    form.run()
    form.worker.close()
    if form.case and files.saving.may_drop_work():
        space.session.open(form.case.document, form.case.document.title, unsaved=True)
        space.remarked.emit(form.case.document.notes)


class WorstCaseForm(Form):
    """Shrinking is a task of its own, so that a search which had to be killed keeps its find."""

    def __init__(self, space: Workspace) -> None:
        super().__init__(space.window, "Find a Worst Case", "Search")
        self._settings, chosen = space.solver.settings, space.solver.algorithm
        self._algorithms = [None, *(a for a in space.solver.algorithms if a is not BEST)]
        self.case: worst.WorstCase | None = None
        self._found: worst.Candidate | None = None
        self.algorithm, self.model, self.against, self.kind = (QComboBox() for _ in range(4))
        self.algorithm.addItems([a.title if a else "The optimum" for a in self._algorithms])
        self.model.addItems(list(Model))
        self.against.addItems(list(Model))
        self.kind.addItems([kind.label for kind in worst.KINDS])
        self.seconds = NumberBox("Seconds", 1, 86_400, worst.SECONDS)
        self.seed = NumberBox("Seed", 0, 10**9)
        rows: list[tuple[str, QWidget]] = [
            ("The profit of", self.algorithm),
            ("In the model", self.model),
            ("Against the optimum of", self.against),
            ("Instances", self.kind),
            ("Seconds", self.seconds),
            ("Seed", self.seed),
        ]
        self._choices = QWidget()
        self._choices.setLayout(fields(rows))
        self.note = label(_ABOUT, wrap=True)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress of the search")
        self.progress.hide()
        self.set_body(self._choices, self.progress, self.note)
        self._clock = QTimer(self, interval=100)
        self._clock.timeout.connect(self._tick)
        self.worker = Worker(self)
        self.worker.progressed.connect(self._hear)
        self.worker.done.connect(self._end)
        self.worker.stopped.connect(self._end)
        self.worker.failed.connect(lambda details: self._show_state(cause_of(details)))
        self.algorithm.setCurrentIndex(0 if chosen is BEST else self._algorithms.index(chosen))
        self.algorithm.currentIndexChanged.connect(self._suggest_models)
        self._suggest_models()

    def _suggest_models(self) -> None:
        algorithm = self._algorithms[self.algorithm.currentIndex()]
        against = None if algorithm else Model.CIRCULAR
        usual = worst.Contest.of(algorithm, None, against, worst.KINDS[0], self._settings)
        self.model.setCurrentText(usual.model)
        self.against.setCurrentText(usual.against)

    def _confirm(self) -> None:
        if self.worker.busy:
            self.confirm.setEnabled(False)
            self.worker.stop()
            return
        algorithm = self._algorithms[self.algorithm.currentIndex()]
        settings = replace(self._settings, time_limit=self.seconds.value(), seed=self.seed.value())
        models = self.model.currentText(), self.against.currentText()
        question = *models, worst.KINDS[self.kind.currentIndex()], settings
        try:
            self._contest = worst.Contest.of(algorithm, *question)
        except InputError as error:
            self.show_error(f"{error}.")
            return
        self._question, self._found = (algorithm and algorithm.name, *question), None
        self._began = time.monotonic()
        self._show_state("", searching=True)
        self._clock.start()
        self.worker.submit(tasks.search_worst, self._question)

    def _show_state(self, error: str, searching: bool = False) -> None:
        self._clock.stop()
        self._choices.setEnabled(not searching)
        self.progress.reset()
        self.progress.setVisible(searching)
        self.confirm.setText("Stop" if searching else "Search")
        self.confirm.setEnabled(True)
        self.note.setText("Searching. Nothing is below 100% so far." if searching else _ABOUT)
        self.show_error(error)

    def _tick(self) -> None:
        share = (time.monotonic() - self._began) / self.seconds.value()
        self.progress.setValue(round(100 * min(1, share)))

    def _hear(self, news: tuple[Fraction, worst.Candidate]) -> None:
        ratio, self._found = news
        self.note.setText(f"Lowest so far: {worst.share_text(ratio)}. Stop opens it.")

    def _end(self, case: worst.WorstCase | None = None) -> None:
        self._clock.stop()
        if case:
            self.case = case
            self.accept()
        elif self._found:
            self.confirm.setEnabled(False)
            self.note.setText("Shrinking it, and proving its optimum…")
            self.worker.submit(tasks.shrink_worst, self._question, self._found)
        else:
            self._show_state(self._contest.nothing_found)
