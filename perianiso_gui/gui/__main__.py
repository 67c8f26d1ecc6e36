import sys

from perianiso_gui.gui.start.launch import main

sys.exit(main())
