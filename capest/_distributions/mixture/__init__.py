"""The number missed as a Poisson count with the random mean ξΛ (appendices A16 and A18).

Λ gives a model's own posterior, and ξ is the log-normal hidden factor.

mixing (what Λ must provide) -> gamma_ratio or binned (its two kinds) -> posterior -> capped
"""
