"""This package is the table of satellites: model, cell painting and editing, view, commands."""
