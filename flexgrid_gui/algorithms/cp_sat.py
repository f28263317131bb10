"""The plain constraint model: an interval per lightpath, and no overlap on any edge."""

from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.scaling import scale_profits, tolerance_note
from flexgrid_gui.model.coloring import arc
from flexgrid_gui.model.facts import crossing
from flexgrid_gui.model.instance import Model


def cp_sat(job: Job) -> Answer:
    from ortools.sat.python import cp_model

    instance, W = job.instance, job.instance.W
    circular = job.model is Model.CIRCULAR
    scaled = scale_profits(instance, 2**53 // (int(instance.columns.b.sum()) + 1))
    model = cp_model.CpModel()
    firsts, widths, intervals = [], [], []
    for path in instance.lightpaths:
        first = model.new_int_var(0, W - 1, "")
        width = model.new_int_var(path.a, min(path.b, W), "")
        end = model.new_int_var(0, 2 * W if circular else W, "")
        present = model.new_bool_var("")
        model.add(width == 0).only_enforce_if(~present)
        # On the ring, a second copy one turn higher meets whatever wraps around.
        intervals.append(
            [
                model.new_optional_interval_var(first + turn, width, end + turn, present, "")
                for turn in ((0, W) if circular else (0,))
            ]
        )
        firsts.append(first)
        widths.append(width)
    for edge in {path.s for path in instance.lightpaths}:
        model.add_no_overlap([x for i in crossing(instance, edge, edge + 1) for x in intervals[i]])
    model.maximize(cp_model.LinearExpr.weighted_sum(widths, scaled.weights))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = job.remaining()
    status = solver.solve(model)
    if status == cp_model.INFEASIBLE:
        return Answer(Status.INFEASIBLE, reason="An exhaustive search found no assignment.")
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(Status.UNKNOWN, reason="No assignment was found in time.")
    pairs = zip(firsts, widths, strict=True)
    coloring = tuple(arc(solver.value(first), solver.value(width), W) for first, width in pairs)
    if status == cp_model.FEASIBLE:
        return Answer(Status.FEASIBLE, coloring)
    reason = "An exhaustive search found nothing better."
    return Answer(Status.OPTIMAL, coloring, reason + tolerance_note(scaled.tolerance))


CP_SAT = Algorithm(
    name="cp-sat",
    title="CP-SAT alone",
    family="Textbook",
    models=(Model.CIRCULAR, Model.CONTIGUOUS),
    promise="optimal if it finishes",
    source="OR-Tools",
    run=cp_sat,
    options=("time_limit", "seed"),
)
