"""Readers of weather: files, which are recognised by their content, DataFrames, and PVGIS's service."""
