"""One file per algorithm, and the catalog that lists them."""

__all__: list[str] = []
