"""Lays out, runs and builds the paper. Needs the ``paper`` extra; the estimators never load it."""
