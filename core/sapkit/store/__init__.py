"""The run folder, written and read. It knows no runner."""
