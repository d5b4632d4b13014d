"""`sap explain`: from a subject to their cells, and from an output to its subjects."""
