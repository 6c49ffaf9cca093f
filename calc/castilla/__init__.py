"""Fernandez Castilla's (1985) model of marriage, births by order, and their risks."""
