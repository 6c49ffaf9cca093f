"""What the text in a cell means: numbers, dates, ages, sexes and headers, in four languages."""
