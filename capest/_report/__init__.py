"""From counts to an answer that can be reported. It knows a method only by its `Summary`.

methods (the table) -> answers (what to give, and in what order) -> caveats, sentence -> report
"""
