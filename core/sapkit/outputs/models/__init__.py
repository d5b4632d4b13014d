"""Rows from regressions, mixed models and a trial's design."""
