"""Tables as offices publish them, rearranged into one row for each age group."""
