"""One root for each element of an array.

scipy.optimize can do this, but importing it takes longer than a whole run of the command line.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats, floats, only

_TOLERANCE = 1e-14
_MOST_STEPS = 200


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
