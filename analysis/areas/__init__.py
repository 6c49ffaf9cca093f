"""Small areas: their counts, the regions that hold them, and their smoothed mortality."""
