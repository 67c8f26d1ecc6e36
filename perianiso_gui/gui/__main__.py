import sys

from perianiso_gui.gui.launch import main

sys.exit(main())
