"""The array types, and the largest number that is computed with."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

LARGEST = 1e300  # a quantile beyond this is reported as infinite
SMALLEST = 1e-300
