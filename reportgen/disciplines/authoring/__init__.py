"""The case's own calculations and checks."""
