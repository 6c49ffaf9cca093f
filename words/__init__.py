"""Sentences that can be said in English, French, Spanish and Portuguese."""
