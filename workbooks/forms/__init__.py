"""The parts of an input sheet: the settings, the counts that people type, and their checks."""
