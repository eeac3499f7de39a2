"""Readers of tables, as people and spreadsheets save them.

`sniffer` finds any table's separator, header and decimal mark. `sheet` then reads named columns as text, and
`table` streams rows of numbers.
"""
