"""Section 2.2: who is analysed."""

from sapkit.plan import Population

ITT = Population("ITT", "All randomized participants", rule="Everyone in DM, in the arm allocated.", section="2.2")

ALL = [ITT]
