"""The work behind tools/dev.py. Standard library only, as it runs before anything is installed."""
