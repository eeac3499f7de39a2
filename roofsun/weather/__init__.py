"""From a weather file to the time steps of an analysis."""
