"""Birth histories, and counts of children by age: what the direct methods read."""
