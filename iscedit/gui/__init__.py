"""The window. Nothing outside it imports Qt."""
