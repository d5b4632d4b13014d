"""Laboratory results, their units and their grades."""
