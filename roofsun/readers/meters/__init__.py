"""Readers of electricity use: a meter's readings, and yearly demand by building.

`vocabulary` says what a name means, `columns` chooses by it, and `use` reads what was chosen. `sources` gives
the readings of any file or Series, and `intervals` turns them into mean power on a known clock.
"""
