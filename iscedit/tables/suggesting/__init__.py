"""Suggest a table's roles where there is only one candidate, and ask about the rest.

This package is the only place that guesses. Start at `suggest.py`.
"""
