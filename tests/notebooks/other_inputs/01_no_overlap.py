"""Lists that do not meet."""

n_a, n_b, n_ab = 12, 9, 0
