"""Results, tables and charts as plain data: all that a writer sees of an analysis."""
