"""`flexgrid simulate`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from flexgrid_gui.algorithms.traffic.arrivals import (
    ALGORITHMS,
    ROUTE_ORDERS,
    Traffic,
    checked_traffic,
)
from flexgrid_gui.algorithms.traffic.measuring import (
    HEADINGS,
    REQUESTS,
    Blocking,
    cells,
    checked_study,
    measure,
)
from flexgrid_gui.cli.console import Exit, complain, print_json, print_table
from flexgrid_gui.cli.inputs import opened, reported
from flexgrid_gui.drawing.options import FIGURE_FORMATS, FigureOptions
from flexgrid_gui.drawing.qt_start import start_qt
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.blocking import TABLE_FORMATS, blocking_fields, write_blocking
from flexgrid_gui.model.errors import InputError


def traffic_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--erlangs", required=True, metavar="E[,E…]", help="the loads: arrivals per holding time")
    size = parser.add_mutually_exclusive_group(required=True).add_argument
    size("--gbps", metavar="LOW-HIGH", help="a request asks for a whole rate in this range")
    size("--colors", metavar="LOW-HIGH", help="or for so many colors")
    add("--requests", default=REQUESTS, metavar="N", help=f"counted in each run ({REQUESTS})")
    add("--warm-up", metavar="N", help="requests before those (3000, or 10 for each Erlang)")
    names = f"{', '.join(ALGORITHMS)} (first-fit)"
    add("--algorithm", default=Traffic.algorithm, metavar="NAME[,…]", help=names)
    add("--routes", default=Traffic.routes, metavar="K[,K…]", help="that a request tries (5)")
    add("--route-order", default=Traffic.route_order, choices=ROUTE_ORDERS, help="shortest by (km)")
    add("--holding-cap", metavar="X", help="draw again a holding time above X times the mean")
    add("--channel-width", default=Traffic.channel_width, metavar="N", help="for fixed-grid (4)")
    add("--seed", default=Traffic.seed, metavar="N", help="decides the requests (0)")
    formats = f"a table ({' '.join(TABLE_FORMATS)}) or a figure ({' '.join(FIGURE_FORMATS)})"
    add("-o", "--output", metavar="OUT", help=formats)


def simulate(flags: Namespace) -> int:
    """Ctrl-C ends it, and still gives the runs that were finished."""
    output = _checked_output(flags)
    asked = flags.erlangs, flags.gbps, flags.colors, flags.algorithm, flags.routes
    how = flags.route_order, flags.holding_cap, flags.channel_width, flags.seed
    runs = checked_traffic(*asked, *how)
    try:
        document = opened(flags.file, flags)
        if flags.gbps_per_color and flags.gbps:
            instance = document.instance.changed(modulations=[{"gbps": flags.gbps_per_color}])
            document = replace(document, instance=instance)
        study = checked_study(document, runs, flags.requests, flags.warm_up)
        for remark in study.remarks():
            complain(remark, f"{flags.file}: warning: ")
    except Exception as error:
        message = reported(flags.file, error)
        if flags.json:
            print_json({"file": flags.file, "status": "error", "reason": message})
        return Exit.ERROR
    results, code = [], Exit.VALID
    try:
        for result in measure(study):
            results.append(result)
            if flags.json:
                print_json(blocking_fields(result))
    except KeyboardInterrupt:
        code = Exit.INTERRUPTED
    if results and not flags.json:
        print_table([HEADINGS, *map(cells, results)])
    if results and output:
        is_table = output.suffix.lower() in TABLE_FORMATS
        (write_blocking if is_table else _write_figure)(results, output)
    return code


def _write_figure(results: list[Blocking], path: Path) -> None:
    start_qt(with_window=False)
    # These import Qt, whose absence `start_qt` explains.
    from flexgrid_gui.drawing.blocking import blocking_figure
    from flexgrid_gui.drawing.formats import encode

    picture = blocking_figure(results)
    write_atomically(path, encode(picture, path.suffix.lower(), FigureOptions.scale))


def _checked_output(flags: Namespace) -> Path | None:
    """A mistake here is reported before any time is spent."""
    if flags.output is None:
        return None
    output, endings = Path(flags.output), TABLE_FORMATS | FIGURE_FORMATS
    if output.suffix.lower() not in endings:
        raise InputError(f"{output}: the name must end in one of {', '.join(endings)}")
    if not output.parent.is_dir():
        raise InputError(f"{output}: There is no folder {output.parent}")
    if output.resolve() == Path(flags.file).resolve():
        raise InputError(f"{output}: The results would replace the network. Choose another name")
    return output
