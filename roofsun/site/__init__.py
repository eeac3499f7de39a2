"""From files to one checked model of the place."""
