"""The largest input that Flexgrid accepts."""

MAX_LIGHTPATHS = 100_000
MAX_NODES = 100_000
MAX_COLORS = 2**31 - 1
# These hold for anything but the plain line. The second counts the links of all routes together.
MAX_LINKS = 10_000
MAX_ROUTE_LINKS = 2_000_000
MAX_MODULATIONS = 100
# The most routes that a textbook heuristic tries for one lightpath.
MAX_ROUTES = 1_000
MAX_FILE_BYTES = 50_000_000

# Any whole number (a, b, a color) stays within 64 bits, with room to add a few.
MAX_WHOLE_DIGITS = 18
# A profit has at most this many digits before the decimal point, and as many after it.
MAX_PROFIT_DIGITS = 100
