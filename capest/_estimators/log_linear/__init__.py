"""Log-linear models for up to twelve lists.

terms (what a model holds) -> newton (the fit) -> classical, or shrunk -> result (`log_linear`)
"""
