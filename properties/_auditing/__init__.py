"""The audit: a plan of batches, the work on one batch, and the ledger that adds them up."""
