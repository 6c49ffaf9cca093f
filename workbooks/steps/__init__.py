"""The steps of a calculation that several sheets share, and the two ways to lay them out."""
