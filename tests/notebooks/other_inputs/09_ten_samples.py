"""Other counts, and ten samples drawn from the model itself."""

FIGURE_1 = (30, 10), (2, 5)
TOTAL, SAMPLES, SAMPLE_SIZE = 300, 10, None
ALPHA, BETA, SEED = 2, 6, 1
