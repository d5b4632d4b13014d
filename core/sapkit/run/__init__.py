"""Finds a trial's plugin, runs its plan, and writes the run folder."""
