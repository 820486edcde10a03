"""The table of satellites: model, cell painting and editing, view, commands."""
