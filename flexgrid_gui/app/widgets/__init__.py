"""The bars around the canvas, and the small widgets and styling that all parts share."""
