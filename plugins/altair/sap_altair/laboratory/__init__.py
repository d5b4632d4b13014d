"""What is derived from the laboratory tests."""
