"""`sap diff`: what changed between two runs."""
