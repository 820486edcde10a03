"""The dialogs: questions, the review of changes, the manual, About, unexpected errors."""
