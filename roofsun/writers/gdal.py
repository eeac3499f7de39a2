"""Writing a stream of Arrow tables through one of GDAL's vector drivers."""

import warnings
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import pyarrow as pa
from pyproj import CRS

from roofsun.tables.arrow import GEOMETRY
from roofsun.writers.complete import incomplete_file
from roofsun.writers.publishing.failures import cause_of_failure

# Older GIS warn about GeoPackage 1.4, which GDAL writes by default.
_DATASET_OPTIONS = {"GPKG": {"VERSION": "1.3"}}


def write_with_gdal(
    path: Path, tables: Iterable[pa.Table], driver: str, geometry: str, crs: CRS, options: dict[str, str]
) -> None:
    """Write one layer from at least one table. `options` are the driver's layer creation options.

    Raises OSError unless the layer's files are complete.
    """
    import pyogrio

    rest = iter(tables)
    first = next(rest)
    failures: list[BaseException] = []
    rows = 0

    def batches() -> Iterator[pa.RecordBatch]:
        """GDAL would hide the cause of a failure in here, so it is kept and raised afterwards."""
        nonlocal rows
        try:
            for table in chain([first], rest):
                rows += len(table)
                yield from table.to_batches()
        except (Exception, KeyboardInterrupt) as error:
            failures.append(error)

    try:
        with warnings.catch_warnings():
            # GDAL warns, and goes on, when it cuts a value short.
            warnings.simplefilter("error", RuntimeWarning)
            pyogrio.write_arrow(
                pa.RecordBatchReader.from_batches(first.schema, batches()),
                path,
                layer=path.stem,
                driver=driver,
                geometry_name=GEOMETRY,
                geometry_type=geometry,
                crs=crs.to_wkt(),
                layer_options=options,
                dataset_options=_DATASET_OPTIONS.get(driver),
            )
    except (RuntimeError, RuntimeWarning) as error:
        raise cause_of_failure(path, error) from None
    if failures:
        raise failures[0]
    if cut := incomplete_file(path, rows):
        raise cause_of_failure(cut, "it was cut short")
