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


def assign(instance):
    """First fit for the minimums, and then each grows upward. It ignores pins and reservations."""
    network, guard = instance.network, instance.guard
    # Try another order here: the shortest first is key=lambda path: path.t - path.s.
    paths = sorted(instance.lightpaths, key=lambda path: -path.w)
    # On a line there is only one route. On a network, ask for more and choose among them.
    routes = {path.name: network.shortest_routes(*path.ends, 1)[0] for path in paths}
    fibers = {name: network.fibers_on(route) for name, route in routes.items()}
    colors, holder = {}, {}

    def is_free(name, color):
        near = range(color - guard, color + guard + 1)
        others = (holder.get((fiber, c), name) != name for fiber in fibers[name] for c in near)
        return color < instance.W and not any(others)

    def give(name, block):
        colors[name] = block
        holder.update({(fiber, color): name for fiber in fibers[name] for color in block})

    def first_fit(name, size):
        blocks = (range(low, low + size) for low in range(instance.W))
        give(name, next((b for b in blocks if all(is_free(name, c) for c in b)), range(0)))

    # This is (a, b), unless the lightpath asks for Gb/s. It is None if the route is too long.
    widths = {path.name: instance.widths_on(path, routes[path.name]) or (0, 0) for path in paths}
    for name, (least, _) in widths.items():
        first_fit(name, least)
    for name, (least, most) in widths.items():
        if least == 0 < most:
            first_fit(name, 1)
        while 0 < len(colors[name]) < most and is_free(name, colors[name].stop):
            give(name, range(colors[name].start, colors[name].stop + 1))
    return colors, routes
