"""How `best` searches on the plain line. docs/search.md tells how the parts work together."""
