"""Turn bytes to entries: encoding, numbers, fields, headers, and the parser that joins them."""
