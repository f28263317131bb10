"""Spectrum assignment in flex-grid optical networks."""
