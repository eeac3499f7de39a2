"""What each direction is worth: sun, clear sky, diffuse models, direction bins."""
