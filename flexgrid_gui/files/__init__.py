"""Documents and tables, in and out."""

__all__: list[str] = []
