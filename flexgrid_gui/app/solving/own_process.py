"""A user's function for the window's tasks, in a process that holds nothing else.

A crash or a loop that cannot be interrupted then costs one answer, and not a whole comparison.
"""

import faulthandler
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from importlib import import_module
from itertools import count
from typing import Any

from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.interrupting import child_command, within
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Settings, Status
from flexgrid_gui.app.solving.child import Message, MessageKind, TaskChannel, encode, read, serve
from flexgrid_gui.files.own_algorithm import algorithm_in, stopped_sentence
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.phrases import cause_of

_POLL_SECONDS = 0.1
# After the time limit, the process has this long to say where the function was.
_GRACE_SECONDS = 2.0
_readings = count()


def algorithm_named(name: str) -> Algorithm:
    """One of the catalog, or "mine.py:function", whose file is read afresh."""
    if ":" not in name:
        return find_algorithm(name)
    _process.start()
    own = algorithm_in(name)
    return replace(own, name=own.title, run=partial(_run, own, next(_readings)))


def _run(own: Algorithm, reading: int, job: Job) -> Answer:
    is_overdue = within(job.settings.time_limit + _GRACE_SECONDS, job.stop_requested)
    _process.start()
    with ThreadPoolExecutor(1) as pool:
        reply = pool.submit(
            _process.call, _answer, own.name, reading, job.instance, job.model, job.settings
        )
        while not wait([reply], _POLL_SECONDS).done:
            if is_overdue():
                _process.kill()
                return Answer(Status.UNKNOWN, reason=stopped_sentence(own.title, job))
    if reply.exception():
        reason = f"{own.title} crashed the process that it ran in (exit code {_process.kill()})."
        return Answer(Status.ERROR, reason=reason)
    kind, _, answer = reply.result()
    if kind is MessageKind.FAILED:
        answer = Answer(Status.ERROR, reason=f"{own.title} failed. {cause_of(answer)}")
    if answer.status is Status.UNKNOWN:
        _process.kill()  # The function may have refused to end.
    outcome: Answer = answer
    return outcome


class _OwnProcess:
    """It is kept from one run to the next, so that the file's libraries are imported once."""

    _child: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        if self._child is None or self._child.poll() is not None:
            self.kill()
            pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
            self._child = subprocess.Popen(
                child_command(serve), stdin=pipe, stdout=pipe, stderr=nowhere, process_group=0
            )
            self.call(_get_ready)

    def call(self, task: Any, *arguments: object) -> Message:
        child = self._child
        assert child and child.stdin and child.stdout
        child.stdin.write(encode(Message(MessageKind.RUN, 1, (task, arguments))))
        child.stdin.flush()
        stream: Any = child.stdout
        read(stream)  # That it has started.
        return read(stream)

    def kill(self) -> int | None:
        child, self._child = self._child, None
        if child is None:
            return None
        with suppress(OSError), child:
            if sys.platform == "win32":
                child.kill()
            else:  # With the processes that the function started, which may hold the pipe open.
                os.killpg(child.pid, signal.SIGKILL)
        return child.wait()


_process = _OwnProcess()


# What follows runs in that process.


def _get_ready(channel: TaskChannel) -> None:
    """Later, the imports would count as the function's time."""
    import_module("flexgrid_gui.files.solution")


@lru_cache(maxsize=1)
def _loaded(name: str, reading: int) -> Algorithm:
    return algorithm_in(name)


def _answer(
    channel: TaskChannel,
    name: str,
    reading: int,
    instance: Instance,
    model: Model,
    settings: Settings,
) -> Answer:
    # This ends even a loop inside a library, if nobody is left to kill the process.
    faulthandler.dump_traceback_later(settings.time_limit + 2 * _GRACE_SECONDS, exit=True)
    try:
        return _loaded(name, reading).run(Job(instance, model, settings))
    finally:
        faulthandler.cancel_dump_traceback_later()
