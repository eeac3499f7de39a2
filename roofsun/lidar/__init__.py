"""LiDAR: from the points of a laser scan to surface models and roof planes."""
