"""Tables: CSV, TSV, space-separated text, xlsx and the clipboard."""

__all__: list[str] = []
