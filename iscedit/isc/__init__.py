"""Read, check, edit and write the ISC file without disturbing a byte."""
