"""`python -m flowsheet` is the command `flowsheet`."""

from flowsheet.cli import main

if __name__ == "__main__":
    main()
