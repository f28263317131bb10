"""The largest input that Flexgrid accepts."""

MAX_LIGHTPATHS = 100_000
MAX_NODES = 100_000
MAX_COLORS = 2**31 - 1
MAX_FILE_BYTES = 50_000_000

# Any whole number (a, b, a color) stays within 64 bits, with room to add a few.
MAX_WHOLE_DIGITS = 18
# A profit has at most this many digits before the decimal point, and as many after it.
MAX_PROFIT_DIGITS = 100
