"""Small areas: their deaths and expected deaths, the smoothing of the ratios, and the rates."""
