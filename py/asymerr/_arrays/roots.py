"""Many bracketed roots at once."""

from collections.abc import Callable
from typing import Any

import numpy as np

Array = Any
"""A NumPy array. Not `NDArray`, because the models' formulas are annotated for floats and run on both."""

_TOLERANCE = 1e-9
_FREE_STEPS = (4, 2, 3)
"""Plain secant steps, in rounds. Solved problems are dropped after each round."""

_GUARDED_STEPS = 60


def find_roots(
    f: Callable[..., Array], data: tuple[Array, ...], start: Array, at_start: Array, guess: Array, limit: Array
) -> Array:
    """Where each `f(x, *data)` is zero between `start` and `limit`; NaN where that is not found.

    The last axis of every array runs over the problems. Keeping a bracket costs more than `f` does, so
    plain secant steps come first, and count only if they end on a root inside the bracket.
    """
    roots, active = np.empty(start.shape), np.arange(start.size)
    last, at_last, x = start, at_start, guess
    for steps in _FREE_STEPS:
        for _ in range(steps):
            y = f(x, *data)
            last, at_last, x = x, y, x + y * (last - x) / (y - at_last + 1e-300)
        roots[active] = x
        settled = (np.abs(at_last) <= _TOLERANCE) & (np.abs(x - last) <= 1e-7 * np.abs(limit - start))
        (left,) = np.nonzero(~(settled & ((x - start) * (x - limit) <= 0)))
        if not left.size:
            return roots
        active, last, at_last, x, start, at_start, limit, *rest = (
            array.take(left, axis=-1) for array in (active, last, at_last, x, start, at_start, limit, *data)
        )
        data = tuple(rest)
    roots[active] = _bracketed(f, data, start, at_start, limit)
    return roots


def _bracketed(f: Callable[..., Array], data: tuple[Array, ...], near: Array, at_near: Array, far: Array) -> Array:
    """Secant steps while they stay in the bracket and shrink the residual, and else bisection."""
    last, at_last, negative, x = near, at_near, at_near < 0, 0.5 * (near + far)
    for _ in range(_GUARDED_STEPS):
        y = f(x, *data)
        short = (y < 0) == negative
        near, far = np.where(short, x, near), np.where(short, far, x)
        secant = x + y * (last - x) / (y - at_last)
        useful = ((secant - near) * (secant - far) < 0) & (np.abs(y) < 0.7 * np.abs(at_last))
        done = ~(np.abs(y) > _TOLERANCE)  # NaN counts as done: it will not recover
        last, at_last, x = x, y, np.where(useful, secant, np.where(done, x, 0.5 * (near + far)))
        if done.all():
            break
    return np.where(np.abs(at_last) <= _TOLERANCE, x, np.nan)
