"""Cutting a site into tiles, and running them."""
