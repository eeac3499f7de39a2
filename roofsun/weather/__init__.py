"""From weather as the user gives it to the time steps of an analysis.

`load` reads it, has `timestamps` find its clock and `quality` check its values, and puts it on an even grid.
`resample` then takes it to the analysis's own steps.
"""
