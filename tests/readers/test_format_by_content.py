"""Which format a file is taken for."""

import zipfile

import pytest

from roofsun.errors import DataError
from roofsun.readers.files import Scratch, one_file

PLACED_MODEL = "<kml><Placemark><Model><Link><href>a.dae</href></Link></Model></Placemark></kml>"


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [("a.vrt", "<VRTDataset/>", "raster"), ("a.dae", "<COLLADA/>", "mesh"), ("a.kml", PLACED_MODEL, "mesh")],
)
def test_format(tmp_path, name, text, expected):
    (tmp_path / name).write_text(text)
    assert one_file(str(tmp_path / name), Scratch()).format == expected


def test_kmz_with_a_model_stays_packed(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.kmz", "w") as archive:
        archive.writestr("doc.kml", PLACED_MODEL)
    file = one_file(str(tmp_path / "a.kmz"), Scratch())
    assert (file.path.name, file.format) == ("a.kmz", "mesh")


def test_ogr_vrt_is_refused(tmp_path):
    (tmp_path / "a.vrt").write_text("<OGRVRTDataSource/>")
    with pytest.raises(DataError, match="OGR VRT"):
        one_file(str(tmp_path / "a.vrt"), Scratch())
