"""Read, check, change and write the ISC file of Ansys ODTK. Only these names are public."""

from typing import TYPE_CHECKING

from iscedit.system.errors import IscError
from iscedit.system.version import VERSION

__all__ = ["IscError", "IscFile", "Problem"]
__version__ = VERSION

if TYPE_CHECKING:
    from iscedit.api import IscFile, Problem
else:

    def __getattr__(name: str) -> object:
        """The window's start passes through here, and needs nothing of the interface for scripts."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from iscedit import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
