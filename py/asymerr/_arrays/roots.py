"""Many bracketed roots at once."""

from collections.abc import Callable
from typing import Any

import numpy as np

Array = Any
"""A NumPy array. Not `NDArray`, because the models' formulas are annotated for floats and run on both."""

_MOST_STEPS = 60


def find_roots(
    f: Callable[..., Array],
    data: tuple[Array, ...],
    start: Array,
    at_start: Array,
    guess: Array,
    limit: Array,
) -> Array:
    """Where each `f(x, *data)` is zero between `start` and `limit`; NaN where that is not found to 1e-9 in f.

    The last axis of every array runs over the problems. Solved ones are dropped from `data` on the way.
    """
    roots = np.full(start.shape, np.nan)
    active = np.arange(start.size)
    near, far, last, at_last, negative = start, limit, start, at_start, at_start < 0
    x = np.where((guess - start) * (guess - limit) <= 0, guess, 0.5 * (start + limit))
    for _ in range(_MOST_STEPS):
        y = f(x, *data)
        short = (y < 0) == negative
        near, far = np.where(short, x, near), np.where(short, far, x)
        following = x + y * (last - x) / (y - at_last)
        inside = (following - near) * (following - far) < 0
        size = np.abs(y)
        done = ~(size > 1e-9)  # NaN counts as done: it will not recover
        wayward = ~(inside & (size < 0.7 * np.abs(at_last)))
        if wayward.any():
            following = np.where(wayward, np.where(done, x + 0 * y, 0.5 * (near + far)), following)
        last, at_last, x = x, y, following
        if 3 * np.count_nonzero(done) >= done.size:
            roots[active] = np.where(done, x, np.nan)
            (left,) = np.nonzero(~done)
            if not left.size:
                break
            active, near, far, last, at_last, negative, x = (
                array[left] for array in (active, near, far, last, at_last, negative, x)
            )
            data = tuple(array.take(left, axis=-1) for array in data)
    else:
        roots[active] = np.where(np.abs(at_last) <= 1e-9, x, np.nan)
    return roots
