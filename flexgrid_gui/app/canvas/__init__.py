"""The lightpaths and the spectrum on screen, and what the pointer does there."""
