"""The closed forms, one module for each source.

Each function is plain arithmetic, and takes integers, fractions, NumPy arrays or SymPy symbols.
A derivation calls it on symbols and proves it right. The functions check nothing: outside the
conditions that a docstring states, they return a meaningless number. The estimators do check.
"""
