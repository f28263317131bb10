"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the place, for a user to read."""


def quoted(value: object, limit: int = 40) -> str:
    """A user's value as a message shows it: in quotes, and short whatever its size."""
    if isinstance(value, int) and value.bit_length() > 256:
        return "a huge number"
    text = str(value)
    return f'"{text}"' if len(text) <= limit else f'"{text[:limit]}…"'
