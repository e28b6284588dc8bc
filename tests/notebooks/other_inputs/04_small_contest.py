"""A small contest, in which the lists are always expected to meet."""

TOTALS, CHANCES = [30, 60], [0.3, 0.6, 0.9]
EXAMPLES = [(12, 9, 0)]
WIDTH_SEARCHES, MEAN_CHANCE, SEARCHES, SEED = 5, 0.4, 100, 1
