"""Every option, defined once for Python, the command line and config files. Nothing here imports numpy."""
