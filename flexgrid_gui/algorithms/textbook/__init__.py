"""The baselines: the fits, the fixed grid and plain CP-SAT."""
