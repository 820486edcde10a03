"""Going on without a call that a mount does not have, as many network drives do not."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager

_UNSUPPORTED = (errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL, errno.ENOTTY)


@contextmanager
def if_supported(or_refused_with: tuple[int, ...] = ()) -> Iterator[None]:
    """Leaves the block where the mount lacks a call. A fault, such as a full disk, is raised."""
    try:
        yield
    except OSError as error:
        if error.errno not in _UNSUPPORTED + or_refused_with:
            raise
