from iscedit.cli import main

raise SystemExit(main())
