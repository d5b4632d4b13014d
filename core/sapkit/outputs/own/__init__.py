"""Blocks made of a plugin's own functions."""
