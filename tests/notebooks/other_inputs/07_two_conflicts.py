EACH_LIST = {"q1": 0.7, "q2": 0.45, "q3": 0.3}  # now the second answer conflicts too
