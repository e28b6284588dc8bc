"""Other searches: one nested, and one whose lists do not meet."""

MAY, SPOOR, SPARSE = (60, 50, 20), (40, 10, 10), (12, 9, 0)
OVERLAPS = [0, 9, 15]
