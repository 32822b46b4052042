"""A small folder of tables, and ways to save it otherwise."""

import warnings
from contextlib import contextmanager

import flm

CLEAN = {
    "facilities": "id,cost\nZürich,1200.5\nNA,7\n",
    "clients": "id\n007\n7\nJosé\n",
    "pairs": "client,partner\n007,7\n7,José\n",
    "distances": ",007,7,José\nZürich,1.5,2,3\nNA,4,5.25,6\n",
}
EXPECTED = flm.Instance(
    facilities={"Zürich": "1200.5", "NA": 7},
    clients=["007", "7", "José"],
    pairs=[("007", "7"), ("7", "José")],
    distances=[["1.5", 2, 3], [4, "5.25", 6]],
)


@contextmanager
def notices():
    messages = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", flm.Notice)
        yield messages
    messages += [str(notice.message) for notice in caught]


def save(folder, **changes):
    for table, content in (CLEAN | changes).items():
        path = folder / f"{table}.csv"
        if content is None:
            path.unlink(missing_ok=True)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def read(folder, **changes):
    """The instance, and its notices as one text."""
    with notices() as messages:
        instance = flm.read(save(folder, **changes))
    return instance, "\n".join(messages)


def essence(instance):
    """What every form must keep."""
    parts = instance.facilities, instance.opening_costs, instance.clients, instance.pairs
    return (*parts, instance.full_table() if instance.facilities else ())
