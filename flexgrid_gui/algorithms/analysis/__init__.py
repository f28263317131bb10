"""Questions about an instance or its answer: why, at what price, and what would help."""
