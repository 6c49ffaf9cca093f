"""From a summary table, once its columns have roles, to checked counts by age."""
