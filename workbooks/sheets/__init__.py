"""The sheets of methods and of results, one to a file."""
