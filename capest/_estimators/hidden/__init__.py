"""Hidden dependence: a base model's posterior, with the unseen cell scaled by an unknown factor.

base_models (the model's own posterior) and defaults (the factor's prior) -> result
"""
