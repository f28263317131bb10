"""The release number, in the one place that the build and the program read."""

__version__ = "1.1.0"
