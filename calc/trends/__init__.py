"""The level and the change of mortality, from one census or from successive ones."""
