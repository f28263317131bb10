"""The open document: its history, edits, files and clipboard."""
