"""The Help window: its dialog, the view of one page, and the search across all pages."""
