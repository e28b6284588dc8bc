"""``python -m capest`` is the ``capest`` command."""

import sys

from capest._cli import main

sys.exit(main())
