"""The two parts of a search for a worst case that the window sends to a child process."""

from flexgrid_gui.algorithms.analysis import worst_case as worst
from flexgrid_gui.algorithms.interrupting import within
from flexgrid_gui.algorithms.job import Settings
from flexgrid_gui.app.solving.child import TaskChannel
from flexgrid_gui.app.solving.own_process import algorithm_named

# The algorithm's name, and the other arguments of `Contest.of`.
Question = tuple[str | None, str, str, str, Settings]


def _contest(question: Question) -> worst.Contest:
    return worst.Contest.of(algorithm_named(question[0]) if question[0] else None, *question[1:])


def search_worst(channel: TaskChannel, question: Question) -> None:
    expired = within(question[-1].time_limit, channel.stop_requested)
    worst.search(_contest(question), expired, lambda *news: channel.report(news))


def shrink_worst(
    channel: TaskChannel, question: Question, found: worst.Candidate
) -> worst.WorstCase:
    return worst.finished(_contest(question), found)
