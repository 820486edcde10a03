"""The script that the executables start with."""

import sys

from iscedit.cli import main

sys.exit(main())
