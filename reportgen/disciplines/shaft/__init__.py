"""A shaft: its statics and stiffness, the sections to check, and its bearings, keys and buckling."""
