TABLES = ["hepatitis_a", "rome_hiv", "defects_accessibility", "field_golf_tees"]
GUESS = (1, 3)
