"""A witness judged again, for what a report shows of the work behind its verdict."""

from functools import cached_property

from properties._cases.trial import Trial
from properties._claims.declaration import Claim
from properties._claims.outcome import Outcome, judge
from properties._witnesses.witness import Witness


class Rerun:
    """`trial` holds what the claim has computed, once `outcome` has been asked for."""

    def __init__(self, claim: Claim, witness: Witness) -> None:
        self.claim, self.witness = claim, witness
        self.trial = Trial(witness._case, witness._steps)

    @cached_property
    def outcome(self) -> Outcome:
        """A user's step is called again for this, but only once."""
        return judge(self.claim, self.trial)
