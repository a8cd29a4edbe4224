"""Combine results and errors with asymmetric uncertainties (R. Barlow, arXiv:physics/0406120)."""

from ._combine import combine_errors, combine_results
from ._compare import compare_models
from ._many import combine_errors_many, combine_results_many
from ._measurement import Measurement
from ._parse import parse
from ._refusal import InputError
from ._version import __version__

__all__ = [
    "InputError",
    "Measurement",
    "__version__",
    "combine_errors",
    "combine_errors_many",
    "combine_results",
    "combine_results_many",
    "compare_models",
    "parse",
]
