"""Provide what every layer needs from the machine: errors, folders, safe file access, printable text."""
