"""A flow carries out commands: on files, outside changes, recovery, reviews."""
