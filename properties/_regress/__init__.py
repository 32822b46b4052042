"""Baselines: what a solver's answers cost once, and how they differ now."""
