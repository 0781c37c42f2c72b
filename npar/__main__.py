from npar.cli import main

raise SystemExit(main())
