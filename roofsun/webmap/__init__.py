"""Results as a static web map. `page/` is what runs in the browser."""
