from graphferry.cli import main

raise SystemExit(main())
