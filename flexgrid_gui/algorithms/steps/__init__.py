"""Turns the events of a run into sentences and pictures. `narration.py` is the way in."""
