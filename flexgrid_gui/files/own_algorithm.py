"""A user's Python function as an algorithm.

Give `algorithm_from` only what the user typed or chose. A name that comes out of a file goes to
`find_algorithm`, which runs no code but ours.
"""

import ast
import ctypes
import pickle
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext, redirect_stdout
from functools import cache, partial
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.job import NETWORK_FEATURES, Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.runner import Result
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance, Model

Function = Callable[[Instance], object]

_POLL_SECONDS = 0.02
_PACKAGE = Path(__file__).parents[1]
# The modules that came from users' folders. They are read again with each file that is loaded.
_users_modules: set[str] = set()


def algorithm_from(choice: str | Function) -> Algorithm:
    """From a name in the catalog, from "mine.py:function", or from a function.

    A file is read and run at the first `run`, and only once. Another process needs the text.
    """
    if callable(choice):
        name = getattr(choice, "__name__", type(choice).__name__)
        return _algorithm(name, name, "Python", partial(_run, name, choice, nullcontext))
    file = str(choice).rpartition(":")[0]
    if str(choice).lower().endswith((".py", ".py:")):
        raise InputError(f"Name the function too, as in {str(choice).rstrip(':')}:my_function")
    if not file:
        return find_algorithm(choice)
    algorithm = algorithm_in(choice)
    if not Path(algorithm.source).is_file():
        raise InputError(f"{file}: There is no such file")
    return algorithm


def algorithm_in(choice: str) -> Algorithm:
    """From "mine.py:function", whose file need not be there yet. `source` is the file."""
    # The last colon, since a path on Windows has one of its own.
    file, _, function = choice.rpartition(":")
    path = Path(file).expanduser().absolute()
    loaded, title = cache(partial(_load, path, function)), f"{path.name}:{function}"
    run = partial(_run, title, lambda instance: loaded()(instance), partial(_beside, path))
    return _algorithm(choice, title, str(path), run)


def functions_in(path: Path) -> list[str]:
    """Those that can be called with an instance alone. The file is not run."""
    try:
        tree = ast.parse(_text(path), path)
    except (SyntaxError, ValueError) as error:
        raise InputError(_failure(path.name, error)) from None
    return [
        node.name
        for node in tree.body
        if isinstance(node, ast.FunctionDef) and not node.name.startswith("_")
        if (given := node.args.posonlyargs + node.args.args)
        and len(given) - len(node.args.defaults) <= 1
    ]


def stopped_sentence(name: str, job: Job) -> str:
    limit = f"at the time limit of {job.settings.time_limit:g} s"
    return f"{name} was stopped {'before it answered' if job.stop_requested() else limit}."


def _text(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from None


def _algorithm(name: str, title: str, source: str, run: Callable[[Job], Answer]) -> Algorithm:
    promise, models = "checked like any other", tuple(Model)
    return Algorithm(
        name, title, "My own", models, promise, source, run, supports=NETWORK_FEATURES, by_user=True
    )


def _load(path: Path, name: str) -> Function:
    while _users_modules:
        sys.modules.pop(_users_modules.pop(), None)
    sys.path_importer_cache.pop(str(path.parent), None)  # A neighbor may be new.
    # Under its own name if that is free, so that multiprocessing finds its functions.
    module = ModuleType(f"_own_{path.stem}" if path.stem in sys.modules else path.stem)
    module.__file__, sys.modules[module.__name__] = str(path), module
    _users_modules.add(module.__name__)
    exec(compile(_text(path), path, "exec"), vars(module))
    function: Function | None = getattr(module, name, None)
    if not callable(function):
        raise InputError(f"{path.name} has no function {quoted(name)}")
    return function


@contextmanager
def _beside(path: Path) -> Iterator[None]:
    """The file may import its neighbors, and what it prints stays out of our own output."""
    folder, known, uncached = path.parent, sys.modules.copy(), sys.dont_write_bytecode
    sys.path.insert(0, str(folder))
    # Cached bytecode misses an edit within the same second.
    sys.dont_write_bytecode = True
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        sys.dont_write_bytecode = uncached
        if str(folder) in sys.path:
            sys.path.remove(str(folder))
        for name in [
            name for name, now in sys.modules.copy().items() if known.get(name) is not now
        ]:
            top = folder / name.partition(".")[0]
            file = Path(getattr(sys.modules.get(name), "__file__", None) or "")
            # An environment or a bundle in that folder may have the name of a library.
            is_ours = top == _PACKAGE or Path(sys.prefix).is_relative_to(top)
            if not is_ours and (file == Path(f"{top}.py") or file.is_relative_to(top)):
                _users_modules.add(name)


def _run(
    name: str, function: Function, setting: Callable[[], AbstractContextManager[None]], job: Job
) -> Answer:
    """On a thread of its own, since the function does not look at the clock."""
    answers: list[Answer] = []
    # A copy, so that nothing it does to its argument reaches the checker.
    instance = pickle.loads(pickle.dumps(job.instance))

    def work() -> None:
        try:
            answers.append(_answer(name, job.instance, function(instance)))
        except BaseException as error:
            answers.append(Answer(Status.ERROR, reason=_failure(name, error)))

    thread = threading.Thread(target=work, daemon=True)
    with setting():
        thread.start()
        try:
            thread.join(_POLL_SECONDS)
            while thread.is_alive() and not job.expired():
                thread.join(_POLL_SECONDS)
            if answers:
                return answers[0]
            frame = sys._current_frames().get(thread.ident or 0)
            place = _place(traceback.extract_stack(frame)) if frame else ""
        finally:
            _end(thread)
    return Answer(Status.UNKNOWN, reason=stopped_sentence(name, job) + place)


def _end(thread: threading.Thread) -> None:
    """Raise SystemExit in it. One that sleeps, or catches that each time, is left behind."""
    for _ in range(5):
        if thread.is_alive():
            ident, error = ctypes.c_ulong(thread.ident or 0), ctypes.py_object(SystemExit)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ident, error)
            thread.join(_POLL_SECONDS)


def _failure(name: str, error: BaseException) -> str:
    place = _place(traceback.extract_tb(error.__traceback__))
    if isinstance(error, InputError) and not place:
        return f"{error}."
    text = str(error)
    if isinstance(error, SyntaxError) and error.filename:
        line = traceback.FrameSummary(error.filename, error.lineno, "", line=error.text or "")
        text, place = error.msg, _place([line]) or place
    said = f"{type(error).__name__}: {text[:300]}".rstrip(": .")
    return f"{name} raised {said}.{place}"


def _place(frames: list[traceback.FrameSummary]) -> str:
    """The innermost line that is the user's, and not ours or a library's."""
    for frame in reversed(frames):
        file = Path(frame.filename)
        homes = (_PACKAGE, Path(threading.__file__).parent)
        is_library = "site-packages" in file.parts or any(map(file.is_relative_to, homes))
        if not is_library and not frame.filename.startswith("<frozen"):
            return f" Line {frame.lineno} of {file.name}: {frame.line}".removesuffix(": ")
    return ""


def _answer(name: str, instance: Instance, given: Any) -> Answer:
    """It is only ever called feasible. The runner checks that, and proves whatever is more."""
    # It brings the readers of tables, which the window starts without.
    from flexgrid_gui.files.solution import coloring_from, routing_from

    if isinstance(given, Result):
        given = given.colors, given.routes
    colors, routes = given if isinstance(given, tuple) and len(given) == 2 else (given, None)
    if not isinstance(colors, Mapping) or not isinstance(routes, Mapping | None):
        raise InputError(
            f"{name} returned {quoted(given)}. It must return colors by name, such as"
            ' {"A": range(0, 3)}, or a pair of those and routes by name'
        )
    try:
        coloring = coloring_from(instance, {key: _runs(key, held) for key, held in colors.items()})
        routing = routing_from(instance, {key: _plain(r) for key, r in (routes or {}).items()})
    except InputError as error:
        raise InputError(f"The answer of {name} cannot be read. {error}") from None
    return Answer(Status.FEASIBLE, coloring, routing=routing)


def _runs(name: object, held: Any) -> object:
    if isinstance(held, range) and held.step == 1:
        return [(held[0], held[-1])] if held else []
    if isinstance(held, range | set | frozenset):
        return [(color, color) for color in held]
    held = _plain(held)
    if isinstance(held, list) and any(isinstance(color, int | np.integer) for color in held):
        raise InputError(
            f"Lightpath {quoted(name)}: a list of numbers could be colors or the ends of a run."
            " Give a set of colors, a range, or runs such as [(0, 2)]"
        )
    return held


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.tolist()
    return list(map(_plain, value)) if isinstance(value, list | tuple) else value
