"""The irradiance that comes from each direction: sun position, clear sky, transposition and the sky matrix.

Nothing here knows of buildings or files. `docs/references.md` gives every source in full.

Symbols, in all modules of this package:

    GHI, DNI, DHI   global horizontal, direct normal and diffuse horizontal irradiance, in W/m²
    G0              extraterrestrial irradiance, on a plane that faces the sun
    h, z, A         the sun's altitude, zenith angle and azimuth
    β, γ            the plane's tilt and azimuth
    θ               the angle of incidence, between the sun and the plane's normal
    ρ               the ground's albedo

Vectors are east, north, up. Azimuths run clockwise from true north.
"""
