"""What every part needs: checks on arguments, and how numbers, options and results are shown."""
