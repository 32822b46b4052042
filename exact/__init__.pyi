from ._compare import Comparison as Comparison
from ._compare import compare as compare
from ._integer_program import integer_program_model as integer_program_model
from ._methods import METHODS as METHODS
from ._methods import solve as solve
from ._result import Result as Result
from ._result import Status as Status
