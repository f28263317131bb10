"""Immutable values and pure functions: instances, colorings, the checker and metrics."""

__all__: list[str] = []
