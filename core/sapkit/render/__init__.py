"""Writes finished exhibits as files, one format a module. Nothing here computes a statistic."""
