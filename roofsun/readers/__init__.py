"""Files to plain data, one module a format."""
