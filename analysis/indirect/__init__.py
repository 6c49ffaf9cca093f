"""The indirect methods on summary tables: estimates, trends, families and the model."""
