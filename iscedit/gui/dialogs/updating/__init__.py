"""The dialogs of an update: choosing its source, reading it, and asking about PRNs."""
