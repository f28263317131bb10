"""Your own algorithm for Flexgrid. Save this file, and the window runs it again.

The function is given an instance:

    instance.W            the number of colors, which count from 0
    instance.guard        the free colors that must lie between two lightpaths
    instance.lightpaths   each has a name, ends s and t, a minimum a, a maximum b,
                          and a profit w for each color

It returns colors by name, such as {"A": range(0, 3), "B": {3, 5}}. A lightpath that is left out
holds nothing. On a network it returns a pair: the colors, and routes such as {"A": [1, 4, 2]}.

Flexgrid checks the answer, and marks every rule that it breaks. To see what you print, run

    flexgrid solve FILE --algorithm mine.py:assign
"""

from itertools import groupby


def assign(instance):
    """Everybody gets the minimum, and then each grows. It ignores pins and reserved colors."""
    network, guard = instance.network, instance.guard
    # The most profitable first. Try another order, such as key=lambda path: path.t - path.s.
    paths = sorted(instance.lightpaths, key=lambda path: -path.w)
    # On a line there is only one route. On a network, ask for more and choose among them.
    routes = {path.name: network.shortest_routes(*path.ends, 1)[0] for path in paths}
    fibers = {name: set(network.fibers_on(route)) for name, route in routes.items()}
    colors = {path.name: range(0) for path in paths}

    for growing in (False, True):
        for path in paths:
            # The colors of those that share a fiber with it, and the guard bands around them.
            taken = set()
            for name, held in colors.items():
                if held and name != path.name and fibers[name] & fibers[path.name]:
                    taken.update(range(held.start - guard, held.stop + guard))
            runs = groupby(range(instance.W), key=lambda color: color not in taken)
            longest = max((list(run) for is_free, run in runs if is_free), key=len, default=[])
            # This is (a, b), unless it asks for Gb/s. It is None if the route is too long.
            least, most = instance.widths_on(path, routes[path.name]) or (0, 0)
            size = min(len(longest), most if growing else least)
            if size >= max(1, least):
                colors[path.name] = range(longest[0], longest[0] + size)
    return colors, routes
