"""Checks of the quality of data: a figure, a verdict, and what it means for the estimates."""
