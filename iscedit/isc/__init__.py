"""The ISC file: reading, checking, editing and writing it without disturbing a byte."""
