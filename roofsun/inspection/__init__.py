"""What a file holds, for `roofsun inspect`."""
