"""What the layouts share in which a row holds a whole history: one item's, or several items'."""
