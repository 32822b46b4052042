"""Awkward names, a wrong solver, and a page as a tree."""

from html.parser import HTMLParser
from xml.etree import ElementTree

import exact
import flm

HOSTILE = [
    "<img src=x onerror=alert(1)>",
    '"></text></svg><script>alert(1)</script>',
    "]]>&amp;{{ 7*7 }}",
    "$\\frac{$",
    "\x1b[31m\x00\u202e",
    "[bold]=1+1",
]


def hostile_document():
    return {
        "format": "flm-instance/1",
        "name": "".join(HOSTILE[2:5]),
        "facilities": [{"id": name, "cost": 3} for name in HOSTILE[:2]],
        "clients": [{"id": name} for name in HOSTILE],
        "pairs": "all",
        "distances": [[1, 1, 2, 2, 1, 1], [2, 2, 2, 2, 2, 2]],
    }


def hostile():
    return flm.instance_from_document(hostile_document())


def optimal(instance):
    return exact.solve(instance, "brute-force").solution


def opens_everything(instance):
    return flm.Solution(instance.facilities, optimal(instance).assignments)


class _Tree(HTMLParser):
    def __init__(self):
        super().__init__()
        self.builder, self.open = ElementTree.TreeBuilder(), []

    def handle_starttag(self, tag, attrs):
        self.builder.start(tag, {key: value or "" for key, value in attrs})
        self.open.append(tag)
        if tag in ("meta", "link", "br"):
            self.handle_endtag(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag
        self.builder.end(tag)

    def handle_data(self, data):
        self.builder.data(data)


def parsed(path):
    """Every element must be closed, in order."""
    tree = _Tree()
    tree.feed(path.read_text("utf-8"))
    return tree.builder.close()


def text(element):
    return " ".join("".join(element.itertext()).split())


def having(element, name):
    return [each for each in element.iter() if name in each.get("class", "").split()]
