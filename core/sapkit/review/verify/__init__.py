"""`sap verify`: a run's results, computed again by libraries. It imports nothing of `sapkit.stats`."""
