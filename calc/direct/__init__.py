"""Mortality measured directly, from each child's date of birth and age at death."""
