"""Name the ways of writing the file that we read, but that ODTK's description does not promise to."""

from enum import Enum


class Quirk(Enum):
    BOM = "the file starts with a byte-order mark (BOM)"
    UTF_16 = "the file is encoded in UTF-16"
    UTF_32 = "the file is encoded in UTF-32"
    WRAPPED = "a record is wrapped over several lines"
    STRANDED_MINUS = "a minus sign is left at the end of a line, apart from its number"
    WRAPPED_HEADER = "the column header is wrapped over several lines"
    COMMAS = "commas separate the fields"
    SEMICOLONS = "semicolons separate the fields"
    QUOTES = "fields are quoted"
    DECIMAL_COMMA = "a number has a decimal comma"
    D_EXPONENT = "a number has a D exponent"
    UNICODE_MINUS = "a number has a Unicode minus sign or dash"
    ODD_SPACES = "a line has no-break spaces or other unusual spaces"
    BARE_HEADER = "the column header line does not start with //"
    TRAILING_COMMENT = "a comment follows a record on the same line"
    ABOVE_VERSION = "blank lines or comments stand above the version record"
    VERSION_CASE = "the version record is not in upper case"
