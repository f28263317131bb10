"""The fixed-width benchmarks of github.com/google/minimalloc, kept outside the project."""

from flexgrid_gui import load


def read_buffers(path):
    """W is the number in the file's name."""
    return load(path, W=int(path.name.split(".")[1])).instance
