"""Describe the outside world: signals, satellites, IGS metadata and broadcast navigation files."""
