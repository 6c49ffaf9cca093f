"""Mortality from children ever born and surviving, by age of mother."""
