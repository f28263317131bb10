"""Shalom, Wong and Zaks, "Profit Maximization in Flex-Grid All-Optical Networks".

There is a file for each result. It starts with the algorithm, which tells `emit` what it does, and
ends with its entry in the catalog. What the events look like on screen is in `algorithms/steps`.
"""
