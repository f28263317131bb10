"""The Traffic window: watching, defragmenting and measuring."""
