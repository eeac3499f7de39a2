"""The `roofsun` command: parse options, call the library, print."""
