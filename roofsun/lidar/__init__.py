"""From the points of a laser scan to surfaces."""
