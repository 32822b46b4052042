"""Every faulty solver, and the file of their witnesses."""

from pathlib import Path

from tests.solvers import arithmetic, degenerate, late, size, structure

EARLY = [*structure.FAULTS, *arithmetic.FAULTS, *degenerate.FAULTS, *size.FAULTS]
LATE = [fault for faults in late.FAULTS.values() for fault in faults]
WITNESSES = Path(__file__).with_name("witnesses.json")
