"""Fitting the trend's errors to real countries, and judging the trend there."""
