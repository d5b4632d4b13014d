"""Finds a trial's plugin, runs its plan, and makes the files of a run."""
