"""Rows that count and summarize."""
