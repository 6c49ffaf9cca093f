"""The study file: a country's sources, and how its report is to look."""
