"""Commands that read a plan or a stored run, and change nothing."""
