"""Work that runs in a child process, so that the window never waits for it."""
