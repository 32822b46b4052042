"""How every command takes an instance."""

import argparse

import flm


def add_instance(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instance", metavar="INSTANCE", help="an instance file")


def read_instance(path: str, options: argparse.Namespace) -> "flm.Instance":
    return flm.read(path)
