"""What to say about a column that has no role."""

from flexgrid_gui.files.tables import header, words
from flexgrid_gui.files.tables.choices import Role, Roles
from flexgrid_gui.files.tables.columns import SAMPLE, TableColumns
from flexgrid_gui.model.phrases import listed


def with_likely_size(columns: TableColumns, roles: Roles, doubts: list[str]) -> Roles:
    """Without a size every lightpath takes all that it can, so no likely column may go unread."""
    if not {Role.S, Role.T} <= set(roles) or {Role.COLORS, Role.LAST} & set(roles):
        return roles
    for index, heading in enumerate(columns.headings[:SAMPLE]):
        is_index = index < roles.index(Role.S) and (
            not heading.strip() or columns.counts_rows(index)
        )
        if (
            not (roles[index] or is_index)
            and _may_be_a_size(heading)
            and columns.holds_amounts(index)
        ):
            doubts.append(
                f"No column gives a size, a minimum or a maximum, but column {index + 1}"
                f" ({columns.name(index)}) may be one."
            )
            return (*roles[:index], Role.DEMAND, *roles[index + 1 :])
    return roles


def _may_be_a_size(heading: str) -> bool:
    role, _, unit = header.meaning_of(heading)
    likely = header.meaning_of(header.likely_word(heading) or "").role
    return not (
        role in (Role.NAME, Role.PROFIT, Role.S, Role.T)
        or likely is Role.PROFIT
        or header.is_no_size(heading, unit)
        or (heading.strip() and header.is_remark(heading))
        or "=" in heading
        or _neutral_values(heading) is not None
    )


def _neutral_values(heading: str) -> tuple[str, ...] | None:
    """For a column that is not supported, the values at which it changes nothing."""
    name = heading.replace("[", "(").partition("(")[0]
    known = (
        values for phrases, values in words.UNSUPPORTED.items() if words.is_among(name, phrases)
    )
    return next(known, None)


def unread_warnings(columns: TableColumns, roles: Roles) -> list[str]:
    warnings: list[str] = []
    ignored = []
    for index, (heading, role) in enumerate(zip(columns.headings, roles, strict=True)):
        name, meant = columns.name(index), header.meaning_of(heading).role
        if role is Role.T and words.is_among(heading, "end") and Role.SIZE in roles:
            warnings.append(
                f"The column {name} is read as the node where a lightpath stops. In minimalloc's"
                " old files it is one less; for such a file, add 1 to each end"
            )
        elif role is Role.SIZE and {Role.A, Role.B} <= set(roles) and Role.OFFSET not in roles:
            ignored.append(name)
        elif (
            role or meant in (Role.NAME, Role.PROFIT) or header.is_remark(heading) or "=" in heading
        ) or (meant is Role.KM and Role.ROUTE in roles):
            continue
        elif len(warnings) >= 10 or len(ignored) >= 50:
            ignored.append(name)
        elif {cell.lower() for cell in columns.cells(index, every_row=True)} <= {
            *(neutral := _neutral_values(heading) or ()),
            "",
        }:
            continue
        elif neutral:
            warnings.append(f"The column {name} is not supported, and would change the answer")
        elif Role.COLORS not in roles and not meant and columns.holds_runs(index):
            warnings.append(
                f'The column {name} is not read. If it is the assignment, call it "colors"'
            )
        elif not meant and (likely := header.likely_word(heading)):
            warnings.append(f'The column {name} is not read. Did you mean "{likely}"?')
        else:
            ignored.append(name)
    if ignored:
        warnings.append(f"Not read: the column{'s' if len(ignored) > 1 else ''} {listed(ignored)}")
    return warnings
