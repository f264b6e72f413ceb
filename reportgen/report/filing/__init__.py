"""Reports on disk: which folder is whose, replacing its files, judging whether they are stale, and the index."""
