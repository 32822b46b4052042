"""The cases of a run. Each depends only on the seed, its number and the solver's domain.

A case is made in three independent steps: its structure in small whole numbers (`drafts`, made
hard by `traps`), then its magnitudes (`magnitudes`), and then its names and order (`naming`).
They draw from `random.Random`, since a search that climbs must change one number at a time.
"""
