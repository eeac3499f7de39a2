"""Checks that what was read can be a town, and the count of what became of each object."""
