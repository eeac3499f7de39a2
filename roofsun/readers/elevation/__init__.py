"""Readers of terrain, surface models, laser scans and horizons."""
