"""Read, check, change and write the ISC file of Ansys ODTK. Only these names are public."""

from iscedit.api import IscFile, Problem
from iscedit.system.errors import IscError
from iscedit.system.version import VERSION

__all__ = ["IscError", "IscFile", "Problem"]
__version__ = VERSION
