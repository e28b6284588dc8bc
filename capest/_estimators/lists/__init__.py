"""Exact posteriors for lists. A ``*_posterior`` module computes, and its namesake is the result."""
