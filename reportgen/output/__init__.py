"""Reports on disk: the folder of each case, its manifest, writing and verifying its files, and the index."""
