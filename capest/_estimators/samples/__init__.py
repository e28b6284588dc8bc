"""Repeated samples, with heterogeneity that follows a beta distribution.

maximum (the zero-truncated likelihood) and profile (the full likelihood) -> words -> result
"""
