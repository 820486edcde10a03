"""These are the dialogs: questions, the review of changes, the manual, About, unexpected errors."""
