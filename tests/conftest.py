import os

# Set before Qt starts: no test needs a display, and none may touch the user's own.
os.environ["QT_QPA_PLATFORM"] = "offscreen"
