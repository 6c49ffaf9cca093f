"""The direct methods on birth histories, and on counts of children by age."""
