"""The definitions of the paper, computed directly.

Claims judge a step's raw output with these. They share no logic with the steps: they enumerate,
and their only matching algorithm is networkx's.
"""
