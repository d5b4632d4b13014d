"""Sections 7.5 to 7.7.1: the operations, their pathology, and the treatment that follows from it."""
