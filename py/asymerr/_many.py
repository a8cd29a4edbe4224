"""The array functions. NumPy is imported when one is called, not before."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._models import DEFAULT_MODEL

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True, eq=False)
class ManyErrors:
    """Arrays with one element for each combination. The numbers are NaN where `status` is not "ok".

    status:   "ok", "no-rows", "bad-input" (an error that is not positive and finite, say), or "no-answer"
              (the model cannot represent a row, or allows no common value).
    reasons:  by position, the message for each combination that is not "ok".
    doubtful: True where the single function would warn of a second peak or the end of a model's range.
    """

    value: "NDArray[np.float64]"
    plus: "NDArray[np.float64]"
    minus: "NDArray[np.float64]"
    status: "NDArray[np.object_]"
    reasons: dict[int, str]
    doubtful: "NDArray[np.bool_]"


@dataclass(frozen=True, eq=False)
class ManyResults(ManyErrors):
    """As `ManyErrors`, with the fit's `chi2` and `ndf`. Judging them is left to the caller."""

    chi2: "NDArray[np.float64]"
    ndf: "NDArray[np.int64]"


def combine_results_many(
    values: "ArrayLike", *, plus: "ArrayLike", minus: "ArrayLike", model: str = DEFAULT_MODEL
) -> ManyResults:
    """`combine_results` for each line of `values`, shaped (combinations, rows). A NaN value is a missing row.

    plus, minus: positive errors, of that shape or one that broadcasts to it.
    model: linear-variance and linear-sigma are vectorised. The others take one combination at a time.
    """
    from ._arrays.batch import many_results

    return many_results(values, plus, minus, model)


def combine_errors_many(
    values: "ArrayLike",
    *,
    plus: "ArrayLike",
    minus: "ArrayLike",
    model: str = DEFAULT_MODEL,
    coefficients: "ArrayLike" = 1.0,
) -> ManyErrors:
    """`combine_errors` for each line of `values`. Arguments are as for `combine_results_many`.

    coefficients: a factor for each row, or for each row of each combination.
    """
    from ._arrays.batch import many_errors

    return many_errors(values, plus, minus, coefficients, model)
