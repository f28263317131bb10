"""Each algorithm in a few lines. A step names the lines that it carries out by their tag."""

from flexgrid_gui.algorithms.steps.step import CodeLine

_UNITS = """
flow    find a cheapest flow of W units, left to right
-       for each unit of that flow:
unit      give its color to the lightpaths that it rides
end     return the colors
"""
_LAYING = """
widths  take the widths of a cheapest flow
-       for each lightpath, by start node:
lay       begin its run where the last ended, modulo W
ring    the runs now form a circular assignment
"""
_RING = """
ring    take a circular assignment
"""
_CUTTING = """
average a cut loses at most 1/4 of a run, on average
cut     {}
keep    each run that is cut keeps its larger piece
end     open the ring there, and return the colors
"""
_BEST_CUT = _CUTTING.format("try the end of every run, and take the best cut")
_FIT = """
-       for each lightpath that must be carried:
minimum   find the runs free all along its next route
minimum   take {}
blocked   if there is none: next route, or it is blocked
-       for each lightpath that can earn more:
widen     place it in the same way, as wide as fits
end     return the colors
"""
_FIT_ON_LINE = _FIT.replace("all along its next route", "on all its edges").replace(
    "next route, or ", ""
)
_FIT_RULES = {
    "first-fit": "the lowest that is wide enough",
    "last-fit": "the highest that is wide enough",
    "best-fit": "the smallest that is wide enough",
    "exact-fit": "one of exactly its size, or else the lowest",
    "random-fit": "a random place in one that is wide enough",
}
_LISTINGS = {
    "independent-set": """
start   best = the empty set
-       for each lightpath P, by end node:
offer     offer = P and the best set that ends before P
better    if the offer earns more: best = offer
end     give all W colors to the best set
""",
    "paper-flow": """
network make each lightpath an arc: a to b units, cost −w
network join it to each lightpath that can follow it"""
    + _UNITS,
    "flow": """
network make each lightpath an arc: a to b units, cost −w
network add a free arc along each edge"""
    + _UNITS,
    "successive-shortest-paths": """
start   begin with no flow
-       until W units are sent:
find      find a cheapest residual path, minimums first
send      send what fits: arcs ridden forwards gain colors
undo      and arcs ridden backwards give colors back
prices  price each edge by the fall in distance along it
""",
    "dynamic-program": """
-       for each edge, from left to right:
states    list the states: ways to color its lightpaths
states    extend the best earlier state that agrees
back    from the best last state, follow the way back
end     return the colors met on the way
""",
    "proper-to-circular": _LAYING + "end     return the colors",
    "circular-to-contiguous-random": _RING + _CUTTING.format("choose one of the W cuts at random"),
    "circular-to-contiguous": _RING + _BEST_CUT,
    "proper-four-thirds": _LAYING + _BEST_CUT,
    "fixed-grid": """
grid    divide the W slots into channels of c slots
flow    let a cheapest flow share out the channels
end     place each lightpath's channels
end     what it holds beyond its maximum is wasted
""",
}
_TAG_WIDTH, _INDENT = 8, 2


def pseudocode(algorithm: str, has_routes: bool) -> tuple[CodeLine, ...]:
    fit = _FIT if has_routes else _FIT_ON_LINE
    listing = _LISTINGS.get(algorithm) or fit.format(_FIT_RULES[algorithm])
    lines = [(line[:_TAG_WIDTH], line[_TAG_WIDTH:]) for line in listing.splitlines() if line]
    return tuple(
        CodeLine(tag.strip(), (len(text) - len(text.lstrip())) // _INDENT, text.strip())
        for tag, text in lines
    )
