"""Long runs: seeded batches on any number of workers, with a time limit and a saved state."""

from properties._campaign.options import Campaign
from properties._campaign.run import Ending, Ledger, run_batches

__all__ = ["Campaign", "Ending", "Ledger", "run_batches"]
