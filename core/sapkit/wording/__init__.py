"""Rules in words, for a statistician to hold against the plan. It reads declarations, and no data."""
