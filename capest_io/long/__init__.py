"""What the layouts share in which a record is one item on one list, so records must be matched."""
