"""Small pieces of English that messages share."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    """For example "1 color" and "1,200 colors"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(items: Sequence[str], most: int = 6) -> str:
    """For example "A, B and C", or "A, B and 40 more"."""
    if len(items) > most:
        return f"{', '.join(items[: most - 1])} and {len(items) - most + 1:,} more"
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def sizes_by_name(sizes: Sequence[tuple[str, int]], most: int = 8) -> str:
    """For example "B 2, A 1". Names that end in digits are set apart from their sizes."""
    form = '"{}": {}' if any(name.split()[-1].isdigit() for name, _ in sizes) else "{} {}"
    more = [f"and {len(sizes) - most:,} more"] if len(sizes) > most else []
    return ", ".join([*(form.format(*pair) for pair in sizes[:most]), *more])


def cause_of(details: str) -> str:
    """The last line of a traceback, which says what went wrong."""
    return details.strip().splitlines()[-1]
