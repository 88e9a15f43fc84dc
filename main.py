"""Starts Carpool: the window, or the command line when given a command."""

from carpool_gui.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
