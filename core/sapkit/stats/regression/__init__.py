"""Linear and generalized linear models, and what every fitted model shares."""
