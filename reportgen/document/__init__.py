"""A report as typed blocks, in no format and no language yet. It computes no engineering."""
