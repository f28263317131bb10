"""The parts of `best`. docs/search.md tells how they work together."""

__all__: list[str] = []
