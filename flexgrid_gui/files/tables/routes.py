"""A route as people and programs write it: 1-2-3, [1, 2, 3], "Lyon > Paris" or (1,2),(2,3)."""

import json
import re
from collections.abc import Callable, Sequence
from functools import cache

from flexgrid_gui.files.networks.topology import Topology, caseless, folded
from flexgrid_gui.files.tables.cells import text_of
from flexgrid_gui.files.tables.words import is_nothing

_NUMBERS = re.compile(r"[\d\s,;:|/>=<→⇒_\-–—\[\](){}'\"]+")
_BRACKETS = re.compile(r"[\[\](){}]|(?<!\w)['\"]|['\"](?!\w)")
# The first that is there parts the nodes, unless a later one gives nodes that are known.
_SEPARATORS = [
    re.compile(rf"(\s*(?:{sign})\s*)" if sign.strip() else r"(\s+)")
    for sign in ("<?[-=]{0,2}>|[→⇒↔]", ";", r"\|", ",", " - |--", "[–—]", "/", "-", ":", " ", "_")
]
_LONGEST = 200_000
_MOST_PARTS_OF_A_NAME = 4


def node_test(network: Topology | None, labels: Sequence[str]) -> Callable[[str], bool]:
    """Whether a text is one of the labels, or stands for a node of the network."""
    known = [*labels, *((*network.instance.node_names, *network.ids) if network else ())]
    spellings = {folded(label) for label in set(known)}
    # "A-B" must not pass for a node "AB".
    exact = {caseless(label) for label in known if label}
    return cache(
        lambda text: caseless(text) in exact or (text.isalnum() and folded(text) in spellings)
    )


def split_route(text: str, is_node: Callable[[str], bool]) -> list[str]:
    """The labels of the nodes. A known name stays whole, even with a separator in it."""
    if text.startswith('["') and (labels := _as_json(text)):
        return labels
    if _NUMBERS.fullmatch(text):
        return _without_joints(re.findall(r"\d+", text))
    if is_nothing(text) and not is_node(text):
        return []
    if len(text) > _LONGEST:
        return [text]
    found = _readings(" ".join(text.split()), is_node)
    if not any(all(map(is_node, nodes)) for nodes in found):
        # Links one by one, as in "A-B; B-C".
        for parts in list(found):
            hops = [node for part in parts for node in _best(_readings(part, is_node), is_node)]
            if len(hops) == 2 * len(parts) and _without_joints(hops) != hops:
                return _without_joints(hops)
    return _without_joints(_best(found, is_node))


def _readings(text: str, is_node: Callable[[str], bool]) -> list[list[str]]:
    bare = _BRACKETS.sub("", text).strip(" ,;")
    return [
        _split(spelling, separator, is_node)
        for spelling in dict.fromkeys((bare, text))
        for separator in _SEPARATORS
        if separator.search(spelling)
    ] or [list(bare) if bare and not is_node(bare) and all(map(is_node, bare)) else [bare or text]]


def _best(readings: list[list[str]], is_node: Callable[[str], bool]) -> list[str]:
    return max(
        readings,
        key=lambda nodes: (all(map(is_node, nodes)), is_node(nodes[0]) + is_node(nodes[-1])),
    )


def route_text(labels: Sequence[str], is_node: Callable[[str], bool]) -> str:
    """With dashes, which no spreadsheet takes for a date, or as a list if they would mislead."""
    text = "–".join(labels)
    if len(labels) > 1 and text == text_of(text) and split_route(text, is_node) == list(labels):
        return text
    return json.dumps(list(labels), ensure_ascii=False)


def _as_json(text: str) -> list[str] | None:
    try:
        labels = json.loads(text)
    except (ValueError, RecursionError):
        return None
    return labels if all(isinstance(label, str) for label in labels) else None


def _split(text: str, separator: re.Pattern[str], is_node: Callable[[str], bool]) -> list[str]:
    parts, nodes, at = separator.split(text), [], 0
    while at < len(parts):
        ends = range(min(len(parts), at + 2 * _MOST_PARTS_OF_A_NAME - 1), at + 1, -2)
        end = next((end for end in ends if is_node("".join(parts[at:end]))), at + 1)
        nodes.append("".join(parts[at:end]))
        at = end + 1
    return [node for node in nodes if node] or [text]


def _without_joints(nodes: list[str]) -> list[str]:
    """A list of links names each inner node twice."""
    if len(nodes) >= 4 and len(nodes) % 2 == 0 and nodes[1:-1:2] == nodes[2::2]:
        return [nodes[0], *nodes[1::2]]
    return nodes
