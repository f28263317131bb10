"""Requests that come and go: the simulation, its measures, and defragmentation."""
