"""The search for worst cases: moves on the structure, alternating with an LP for the numbers."""
