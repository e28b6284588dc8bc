"""One other data set, and a population that is sampled only a few times."""

FIGURES = [((30, 10), (2, 5))]
RUNS = 20
TOTAL, ALPHA, BETA, SEED = 100, 0.5, 2, 1
SAMPLES = [2, 3]
