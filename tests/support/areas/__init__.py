"""The small-area model, scored on thinned censuses and on simulated areas."""
