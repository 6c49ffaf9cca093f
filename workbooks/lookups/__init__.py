"""The sheets that formulas look up: published coefficients and model life tables."""
