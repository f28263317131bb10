"""Where every shape and label goes. The screen and the exported figures share it."""

__all__: list[str] = []
