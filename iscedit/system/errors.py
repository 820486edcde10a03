"""The one kind of failure that is the user's to know about."""


class IscError(Exception):
    """Something could not be read, changed or written. The message names the cause."""
