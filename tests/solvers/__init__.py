"""A catalogue of faulty solvers, and of correct ones that break ties differently.

`python -m benchmarks.verify_power` measures how many of them a default `verify` catches.
"""
