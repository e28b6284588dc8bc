COUNTS = {"100": 12, "010": 7, "001": 5, "110": 2}
DRIFTING, GRIDS = datasets.spina_bifida, [100, 10_000]
CRAMPED, SHORT_GRID = datasets.rome_hiv, 50_000
