"""Work out what a broadcast, another ISC file or a table would change in a document, and why."""
