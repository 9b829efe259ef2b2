"""Whether a simulated series shows its model to the eye, which is how puzzles are drawn.

A saved analysis holds a puzzle by its number, and not its values. So this rule, and the heuristics
that it calls, must never change; `tests/released` checks that. It gives no advice to anyone.
"""
