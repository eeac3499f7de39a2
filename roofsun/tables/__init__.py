"""The fields of the results."""
