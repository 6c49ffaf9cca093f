"""What the records of women and of births have in common: dates, groups, weights and faults."""
