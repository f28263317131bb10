"""Solving in child processes, so that the window never waits, and the verdict on the answer."""
