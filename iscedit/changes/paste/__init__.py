"""Paste text that has no headings into cells. Start at `pasting.py`."""
