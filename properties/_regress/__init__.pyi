from .baseline import BaselineFile as BaselineFile
from .wording import advice as advice
from .wording import notes as notes
from .wording import summary as summary
