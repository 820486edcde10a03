"""A flow carries out one group of commands, or watches the session and speaks up in the message bar."""
