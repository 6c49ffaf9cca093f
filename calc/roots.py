"""One root, or one least-squares fit, for each element of an array.

scipy.optimize can do this, but importing it takes longer than a whole run of the command line.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats, floats, only

_TOLERANCE = 1e-14
_MOST_STEPS = 200
_NUDGE, _SETTLED = 1e-5, 1e-8
"""As shares of a stride."""


def find_roots(function: Callable[[Floats], Floats], low: ArrayLike, high: ArrayLike) -> Floats:
    """Solve ``function(x) = 0`` between the bounds, by Anderson and Björck's false position.

    The function's values must be of order one or less. The result is NaN where the bounds
    enclose no root.
    """
    far, near = floats(low), floats(high)
    f_far, f_near = function(far), function(near)
    enclosed = f_far * f_near <= 0
    for _ in range(_MOST_STEPS):
        going = enclosed & (np.abs(f_near) > _TOLERANCE)
        if not going.any():
            break
        step = f_near * (near - far) / np.where(going, f_near - f_far, 1.0)
        guess = np.where(going, near - step, near)
        f_guess = function(guess)
        crossed = f_guess * f_near < 0
        damping = 1 - f_guess / np.where(going, f_near, 1.0)
        far = np.where(crossed, near, far)
        f_far = np.where(crossed, f_near, f_far * np.where(damping > 0, damping, 0.5))
        near, f_near = guess, f_guess
    return only(enclosed & (np.abs(f_near) <= _TOLERANCE), near)


def gauss_newton(residuals: Callable[[Floats], Floats], start: Floats, stride: ArrayLike) -> Floats:
    """The parameters, on the last axis, that minimise each element's sum of squared residuals.

    No step moves a parameter by more than its ``stride``. NaN where the steps do not settle.
    """
    now, stride = start, floats(stride)
    moving = np.full(start.shape[:-1], True)
    for _ in range(_MOST_STEPS):
        left = residuals(now)
        slopes = np.stack([residuals(now + _NUDGE * e) - left for e in np.diag(stride)], axis=-1)
        sound = np.asarray(np.isfinite(slopes).all(axis=(-2, -1)))
        step = np.linalg.pinv(np.nan_to_num(slopes / _NUDGE)) @ np.nan_to_num(left)[..., None]
        size = np.abs(step[..., 0]).max(axis=-1, keepdims=True)
        now = only(sound[..., None], now - stride * step[..., 0] / np.maximum(size, 1))
        if not (moving := sound & (size[..., 0] > _SETTLED)).any():
            break
    return only(~moving[..., None], now)
