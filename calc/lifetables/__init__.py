"""Model life tables, logit standards, and conversion from one q(x) to another."""
