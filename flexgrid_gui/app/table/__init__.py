"""The table of lightpaths."""
