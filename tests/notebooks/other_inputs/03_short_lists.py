"""Shorter lists, and overlaps too small for some of the designs."""

LENGTH, TOTAL = 20, 60
LARGE, SMALL = (60, 50, 40), (30, 20, 1)
SPARSE, CEILING = (12, 9, 0), 100
