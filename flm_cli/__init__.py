"""The `flm` command: arguments in, tables out. It has no Python interface but `main`."""

from flm_cli._main import main

__all__ = ["main"]
