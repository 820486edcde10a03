"""The plot. Its libraries are slow to load, so it is imported when first shown."""
