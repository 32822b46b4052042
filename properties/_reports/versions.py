"""What a report was made with."""

import platform
from importlib.metadata import PackageNotFoundError, version

_PACKAGES = ("flm-verify", "hypothesis", "highspy", "pyomo", "networkx", "rustworkx", "numpy")


def versions() -> dict[str, str]:
    return {name: _version(name) for name in _PACKAGES} | {"Python": platform.python_version()}


def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "not installed"
