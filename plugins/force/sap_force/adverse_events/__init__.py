"""Section 1.2: the symptoms that participants report on the PRO-CTCAE."""
