"""Section 1.1: the chemotherapy, from the rows of EX to the dose intensity of each agent."""
