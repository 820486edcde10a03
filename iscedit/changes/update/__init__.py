"""Work out what navigation files or the built-in values would change. Start at `proposing.py`."""
