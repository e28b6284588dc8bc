"""From counts to an answer that can be reported. It knows a method only by its `Summary`.

methods (the table) -> estimate (choose one, and run it) -> report, with its sentences
"""
