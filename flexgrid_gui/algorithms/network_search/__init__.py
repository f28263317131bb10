"""How `best` searches off the plain line. docs/networks.md tells how the parts work together."""
