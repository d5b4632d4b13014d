"""Turns charts into pictures."""
