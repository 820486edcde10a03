"""Turn text that a person wrote into a delay: typed, pasted or imported."""
