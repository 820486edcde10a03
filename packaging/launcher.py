"""The executables start with this script."""

import sys

from iscedit.cli import main

sys.exit(main())
