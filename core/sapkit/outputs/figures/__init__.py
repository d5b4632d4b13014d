"""Figures other than survival curves."""
