"""Bounds on what an input may ask for, set well above real use. `docs/inputs.md` lists them."""

ARCHIVE_DEPTH = 3
UNPACKED_BYTES = 200 * 2**30
# City models pack 10 to 30 times. The ratio applies only past `UNPACKED_FREELY_BYTES`.
UNPACKED_RATIO = 200
UNPACKED_FREELY_BYTES = 256 * 2**20
OBJECT_DEPTH = 64
# Links and templates let a small file name the same polygon over and over.
POLYGONS_PER_OBJECT = 5_000_000
VERTICES_PER_FACE = 100_000
CELLS_PER_FACE = 20_000_000
CELLS_PER_TILE = 50_000_000
CELLS = 2_000_000_000
PIXELS = 20_000_000_000
TIME_STEPS = 3_000_000
