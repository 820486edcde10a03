"""Keep what the program knows beyond its built-in tables: learn it from saved updates, load it, forget it."""
