"""Find a document's problems. `rules.py` lists every check, and `validator.py` runs them."""
