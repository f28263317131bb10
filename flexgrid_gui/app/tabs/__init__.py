"""The side tabs."""
