from flm_cli import main

raise SystemExit(main())
