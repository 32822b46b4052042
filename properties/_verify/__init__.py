"""Checking a solver against exact optima, and shrinking what it gets wrong."""
