STUDIES = ["hepatitis_a", "brussels", "australia", "rome_hiv"]
GUESS = (1, 3)
