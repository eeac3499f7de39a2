"""The public functions and classes. The commands go through them, as any program does."""
