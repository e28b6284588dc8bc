COUNTS = dict(zip(COUNTS, [30, 25, 20, 12, 9, 15, 22], strict=True))
