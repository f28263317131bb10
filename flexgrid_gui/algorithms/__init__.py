"""The algorithms, the catalog that lists them, and the runner that checks what they claim."""

__all__: list[str] = []
