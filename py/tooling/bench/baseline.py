"""The short SciPy script that a user would write for linear variance. It guards against no hard input."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq, minimize, minimize_scalar

Rows = list[tuple[float, float, float]]
Vector = NDArray[np.float64]


def _chi2(deviations: Vector, plus: Vector, minus: Vector) -> float:
    variances = np.maximum(plus * minus + (plus - minus) * deviations, 1e-300)
    return float(np.sum(deviations**2 / variances))


def average(rows: Rows) -> tuple[float, float, float]:
    values, plus, minus = np.array(rows).T
    bounds = float(np.min(values - minus)), float(np.max(values + plus))
    fit = minimize_scalar(
        lambda x: _chi2(x - values, plus, minus), bounds=bounds, method="bounded", options={"xatol": 1e-9}
    )
    low, high = (brentq(lambda x: _chi2(x - values, plus, minus) - fit.fun - 1, fit.x, end) for end in bounds)
    return float(fit.x), float(high - fit.x), float(fit.x - low)


def total(rows: Rows) -> tuple[float, float, float]:
    values, plus, minus = np.array(rows).T

    budget: Any = {"type": "eq", "fun": lambda deviations: _chi2(deviations, plus, minus) - 1}

    def error(side: int, errors: Vector) -> float:
        def shortfall(deviations: Vector, /, *_: Any, **__: Any) -> float:
            return -side * float(deviations.sum())

        fit = minimize(
            shortfall,
            np.asarray(side * errors**2 / np.linalg.norm(errors), dtype=np.float64),
            method="SLSQP",
            constraints=budget,
            tol=1e-10,
        )
        return -float(fit.fun)

    return float(values.sum()), error(1, plus), error(-1, minus)
