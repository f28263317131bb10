"""The instance as a CP-SAT model. Its proofs count only if it has every route that could help."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from flexgrid_gui.algorithms.cp_sat_solver import has_trusted_size, run_cp_sat
from flexgrid_gui.algorithms.interrupting import Expired, watched
from flexgrid_gui.algorithms.network_search.link_prices import unpinned_room
from flexgrid_gui.algorithms.network_search.options import Assignment, Option, Options
from flexgrid_gui.algorithms.scaling import whole_weights
from flexgrid_gui.model.coloring import block, merged, widened, width, without
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.numbers import EXACT, ZERO, exact_sum

# The options of the lightpaths that the model places.
Menu = dict[int, list[Option]]

_LARGEST_OBJECTIVE = 2**60
_MOST_OPTIONS = 4_000
# Split colors take a variable for each color of each option, on each of its fibers.
_MOST_CELLS = 300_000


class Finding(NamedTuple):
    """`is_exhausted`: the model has nothing better than what was found, or nothing at all."""

    found: Assignment | None
    is_exhausted: bool
    bound: Decimal | None


def full_menu(options: Options, model: Model, expired: Expired) -> Menu | None:
    """Every route of every lightpath, or None if they are too many."""
    menu: Menu = {}
    count = 0
    for index in options.free:
        menu[index] = []
        for option in options.all(index):
            menu[index].append(option)
            if (count := count + 1) > _MOST_OPTIONS or (not count % 64 and expired()):
                return None
    return menu if is_small(options, model, menu) else None


def is_small(options: Options, model: Model, menu: Menu) -> bool:
    instance = options.instance
    hops = sum(len(option.fibers) for choices in menu.values() for option in choices)
    cells = hops * (instance.W + instance.guard)
    return (
        model is not Model.NON_CONTIGUOUS
        or cells * min(1 + instance.guard, instance.W) <= _MOST_CELLS
    )


class RoutingModel:
    """Raises OutOfTimeError if time runs out while it is being built.

    Unless it is `plain`, it also says that the widths on a fiber add up to no more than its room.
    """

    def __init__(
        self, options: Options, model: Model, menu: Menu, expired: Expired, plain: bool = False
    ) -> None:
        from ortools.sat.python import cp_model

        self._options, self._instance, self._kind = options, options.instance, model
        self._model, self._menu = cp_model.CpModel(), menu
        self._chosen: dict[int, list[Any]] = {}
        self._pieces: dict[int, list[tuple[Any, Any]]] = {}
        self._on_fiber: dict[object, list[Any]] = defaultdict(list)
        instance, paths, loads = options.instance, options.instance.lightpaths, defaultdict(list)
        self._closed = list(instance.reserved_colors)
        for index, path in enumerate(paths):
            if path.colors:
                for fiber in instance.network.fibers_on(instance.route_of(index) or ()):
                    near = widened(path.colors, instance.guard)
                    self._closed[fiber] = merged(self._closed[fiber] + near)

        amounts = {}
        for index in watched(list(menu), expired, stride=1):
            chosen = self._chosen[index] = [self._model.new_bool_var("") for _ in menu[index]]
            self._model.add_linear_constraint(sum(chosen), paths[index].is_required, 1)
            sizes = list(map(self._size, menu[index], chosen))
            for option, is_chosen, size in zip(menu[index], chosen, sizes, strict=True):
                for fiber in option.fibers:
                    loads[fiber].append(size + instance.guard * is_chosen)
            if menu[index]:
                add = self._add_colors if model is Model.NON_CONTIGUOUS else self._add_run
                add(index, sizes)
            if paths[index].w > 0 and menu[index]:
                amounts[index] = sum(chosen if paths[index].gbps else sizes)
        for entries in watched(list(self._on_fiber.values()), expired, stride=64):
            is_split = model is Model.NON_CONTIGUOUS
            (self._model.add_at_most_one if is_split else self._model.add_no_overlap)(entries)
        for fiber, room in enumerate([] if plain else unpinned_room(instance)):
            self._model.add(sum(loads[fiber]) <= room)
        self._set_objective(amounts)

    def _size(self, option: Option, is_chosen: Any) -> Any:
        if option.a == option.b:
            return option.a * is_chosen
        size = self._model.new_int_var(0, option.b, "")
        self._model.add(size >= option.a * is_chosen)
        self._model.add(size <= option.b * is_chosen)
        return size

    def _add_run(self, index: int, sizes: list[Any]) -> None:
        """One run. On the color wheel a second one may start at 0 if the first ends at the top."""
        model, W, guard = self._model, self._instance.W, self._instance.guard
        choices, chosen = self._menu[index], self._chosen[index]
        most, wraps = max(option.b for option in choices), self._kind is Model.CIRCULAR
        least = 1 if wraps else min(option.a for option in choices)
        first, end = model.new_int_var(0, W - 1, ""), model.new_int_var(1, W, "")
        size, is_in = model.new_int_var(least, most, ""), self._any(chosen)
        model.add(first + size == end)
        # Each piece: its start, size and end, its top and height with the guard, and its presence.
        pieces = [(first, size, end, end + guard, size + guard, True)]
        rest = 0
        if wraps:
            rest, top = model.new_int_var(0, most - 1, ""), model.new_int_var(0, W, "")
            has_rest = model.new_bool_var("")
            model.add(rest == 0).only_enforce_if(~has_rest)
            for rule in end == W, rest >= 1, rest <= first:
                model.add(rule).only_enforce_if(has_rest)
            # A lightpath needs no guard from itself.
            model.add_min_equality(top, [rest + guard, first])
            pieces.append((0, rest, rest, top, top, has_rest))
        model.add(size + rest == sum(sizes)).only_enforce_if(is_in)
        self._pieces[index] = [(first, size), (0, rest)]

        users = defaultdict(list)
        for option, is_chosen in zip(choices, chosen, strict=True):
            for fiber in option.fibers:
                users[fiber].append(is_chosen)
        for fiber, picks in users.items():
            uses = is_in if len(picks) == len(chosen) else self._any(picks)
            for low, length, high, top, height, is_there in pieces:
                present = uses if is_there is True else self._both(uses, is_there)
                interval = model.new_optional_interval_var
                self._on_fiber[fiber].append(interval(low, height, top, present, ""))
                if closed := self._closed[fiber]:
                    walls = [model.new_interval_var(x, y + 1 - x, y + 1, "") for x, y in closed]
                    model.add_no_overlap([interval(low, length, high, present, ""), *walls])

    def _add_colors(self, index: int, sizes: list[Any]) -> None:
        """Any colors. Each one covers itself and the guard above it, and no two covers meet."""
        model, W, guard = self._model, self._instance.W, min(self._instance.guard, self._instance.W)
        self._pieces[index] = []
        for option, size in zip(self._menu[index], sizes, strict=True):
            closed = merged(run for fiber in option.fibers for run in self._closed[fiber])
            free = [c for x, y in without(block(0, W), closed) for c in range(x, y + 1)]
            holds = {color: model.new_bool_var("") for color in free}
            model.add(sum(holds.values()) == size)
            self._pieces[index] += holds.items()
            for color in range(W):
                if near := [holds[c] for c in range(color - guard, color + 1) if c in holds]:
                    covers = near[0] if len(near) == 1 else model.new_bool_var("")
                    for held in near[: len(near) * (len(near) > 1)]:
                        model.add_implication(held, covers)
                    for fiber in option.fibers:
                        self._on_fiber[fiber, color].append(covers)

    def _any(self, exclusive: Sequence[Any]) -> Any:
        if len(exclusive) == 1:
            return exclusive[0]
        either = self._model.new_bool_var("")
        self._model.add(sum(exclusive) == either)
        return either

    def _both(self, one: Any, other: Any) -> Any:
        both = self._model.new_bool_var("")
        self._model.add_min_equality(both, [one, other])
        return both

    def _set_objective(self, amounts: dict[int, Any]) -> None:
        """`_rest` is the most that is earned beside it, by settled widths or through rounding."""
        paths = self._instance.lightpaths
        most = {i: 1 if paths[i].gbps else max(o.b for o in self._menu[i]) for i in amounts}
        largest = _LARGEST_OBJECTIVE // max(1, sum(most.values()) * 8)
        weight, self._unit = whole_weights((paths[i].profit(1) for i in amounts), largest)
        weights = {index: weight[paths[index].profit(1)] for index in amounts}
        hidden = (EXACT.fma(self._unit, -weights[i], paths[i].profit(1)) for i in amounts)
        settled = (
            path.profit(width(path.colors) if path.colors else max(1, path.a))
            for index, path in enumerate(paths)
            if path.is_required and index not in amounts
        )
        self._rest = exact_sum(
            [*settled, *map(EXACT.multiply, (max(ZERO, x) for x in hidden), most.values())]
        )
        self._objective = sum(weights[index] * amount for index, amount in amounts.items())
        self._largest = sum(weights[index] * most[index] for index in amounts)
        if amounts:
            self._model.maximize(self._objective)

    def must_beat(self, profit: Decimal) -> None:
        """Leave out what could earn no more."""
        if self._largest:
            least = EXACT.divide_int(EXACT.subtract(profit, self._rest), self._unit)
            self._model.add(self._objective >= int(least) + (profit >= self._rest))

    def solve(
        self, seed: int, workers: int, expired: Expired, found: Callable[[Assignment], None]
    ) -> Finding:
        """`found` is called from another thread. The bound is for what the model has."""
        finds: list[tuple[int, Assignment]] = []

        def keep(value: Callable[[Any], int]) -> None:
            finds.append((value(self._objective) if self._largest else 0, self._assignment(value)))
            found(finds[-1][1])

        options: dict[str, object] = {"num_workers": workers, "random_seed": seed % 2**31}
        is_trusted = has_trusted_size(self._instance.W + self._instance.guard, self._largest)
        is_exhausted, ceiling = run_cp_sat(self._model, options, is_trusted, keep, expired)
        weight, best = max(finds, key=lambda find: find[0], default=(None, None))
        ceiling = weight if is_exhausted else ceiling
        bound = None if ceiling is None else EXACT.fma(self._unit, ceiling, self._rest)
        return Finding(best, is_exhausted, bound)

    def _assignment(self, value: Callable[[Any], int]) -> Assignment:
        coloring, routing = self._options.pinned()
        for index, chosen in self._chosen.items():
            for option in (
                o for o, pick in zip(self._menu[index], chosen, strict=True) if value(pick)
            ):
                runs = (
                    run for x, size in self._pieces[index] for run in block(value(x), value(size))
                )
                coloring[index], routing[index] = merged(runs), option.route
        return Assignment.of(self._instance, tuple(coloring), tuple(routing))
