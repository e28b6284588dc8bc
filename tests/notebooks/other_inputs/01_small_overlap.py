"""A smaller search, with a small overlap."""

n_a, n_b, n_ab = 30, 25, 4
