"""The charts. Each can be read in grey, and by those who cannot tell colours apart."""
