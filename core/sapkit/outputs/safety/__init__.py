"""Rows of adverse events and laboratory grades."""
