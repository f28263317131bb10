"""Homework: class lists, question files, and the answers that come back."""
