"""Rows and curves of times to events."""
