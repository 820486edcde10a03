"""Notice when standard output or standard error cannot be written."""

import errno
import io
import os
from typing import TextIO

_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)  # Windows gives the second


class Output:
    """Stands in for a standard stream, and notes a failure to write instead of raising it.

    Raised, the failure would break off a command after it has written its file, and argparse would hide it.
    """

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.failure: OSError | None = None
        if isinstance(stream, io.TextIOWrapper):  # a console may lack the letters of a file's name
            stream.reconfigure(errors="backslashreplace")

    @property
    def is_closed_pipe(self) -> bool:
        """Tell whether the reader, such as head, has seen enough."""
        return self.failure is not None and self.failure.errno in _CLOSED_PIPE

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def _give_up(self, error: OSError) -> None:
        """Send all further text nowhere, with what Python flushes at the exit."""
        self.failure = error
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())
