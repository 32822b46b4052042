"""One module per command, named after it.

A module's docstring is its description. It has `SUMMARY`, `EXAMPLES`, `add_arguments(parser)` and
`run(options)`, and imports anything slow inside `run`, so that `--help` answers at once.
"""
