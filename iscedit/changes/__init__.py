"""What would change in a document and why: from a broadcast, another ISC file or a CSV table."""
