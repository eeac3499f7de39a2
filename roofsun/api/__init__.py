"""The public classes: they join a study to its writers."""
