"""Collada, alone and placed by KML; and that no mesh file makes roofsun use the network."""

import json
import socket
import zipfile

import numpy as np
import pytest
import trimesh
from pyproj import Geod
from scenes import BOLZANO, flat, gable, solid

from roofsun import DataError, limits
from roofsun.geometry.planes import fit_planes
from roofsun.options import Inputs
from roofsun.site.loading import load_site

ORIGIN = {"crs": "EPSG:4326", "origin": (11.5, 48.1, 500)}
HOUSE = solid(gable(length=10))  # two roofs of 10 × 5 m, which look north and south
NODE = '<node name="house"><instance_geometry url="#shape"/></node>'


def collada(faces=HOUSE, nodes=NODE, unit_m=1.0, up="Z_UP", move=np.array, extra=""):
    points, polygons = [], ""
    for face in faces:
        rings = []
        for ring in face:
            rings.append(" ".join(str(len(points) + k) for k in range(len(ring))))
            points += (move(np.array(ring, float)) / unit_m).tolist()
        holes = "".join(f"<h>{ring}</h>" for ring in rings[1:])
        polygons += f"<ph><p>{rings[0]}</p>{holes}</ph>" if holes else f"<p>{rings[0]}</p>"
    return f"""<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="{unit_m}" name="unit"/><up_axis>{up}</up_axis></asset>{extra}
<library_geometries><geometry id="shape"><mesh><source id="xyz">
<float_array id="numbers" count="{3 * len(points)}">{" ".join(map(str, np.ravel(points)))}</float_array>
<technique_common><accessor source="#numbers" count="{len(points)}" stride="3"><param name="X" type="float"/>
<param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="vertices"><input semantic="POSITION" source="#xyz"/></vertices>
<polygons count="{len(faces)}"><input semantic="VERTEX" source="#vertices" offset="0"/>{polygons}</polygons>
</mesh></geometry></library_geometries>
<library_nodes><node id="component"><instance_geometry url="#shape"/></node></library_nodes>
<library_visual_scenes><visual_scene id="scene"><node name="SketchUp">{nodes}</node></visual_scene>
</library_visual_scenes><scene><instance_visual_scene url="#scene"/></scene></COLLADA>"""


def placemark(name="a", href="models/a.dae", longitude=11.5, mode="absolute", more=""):
    return (
        f"<Placemark><name>{name}</name><Model><altitudeMode>{mode}</altitudeMode><Location>"
        f"<longitude>{longitude}</longitude><latitude>48.1</latitude><altitude>500</altitude></Location>"
        f"{more}<Link><href>{href}</href></Link></Model></Placemark>"
    )


def write_kmz(folder, *placemarks, model=None):
    with zipfile.ZipFile(folder / "a.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        document = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Folder>{"".join(placemarks)}</Folder></kml>'
        archive.writestr("doc.kml", document)
        archive.writestr("models/a.dae", model or collada(unit_m=0.0254))
    return folder / "a.kmz"


def site_of(path, text=None, **options):
    if text is not None:
        path.write_text(text)
    return load_site([str(path)], [], Inputs(**options))


def roofs(site):
    return fit_planes(site.surfaces.polygons.take(site.roofs.row))


@pytest.mark.parametrize(
    ("up", "move"),
    [
        ("Z_UP", lambda xyz: xyz),
        ("Y_UP", lambda xyz: xyz[:, [0, 2, 1]] * [1, 1, -1]),
        ("X_UP", lambda xyz: xyz[:, [2, 0, 1]] * [1, -1, -1]),
    ],
)
def test_unit_up_axis_and_two_sided_faces(tmp_path, up, move):
    backs = [[ring[::-1]] for (ring,) in HOUSE]
    site = site_of(tmp_path / "a.dae", collada(HOUSE + backs, unit_m=0.0254, up=up, move=move), **ORIGIN)
    assert site.roofs.area_m2 == pytest.approx([50, 50], rel=1e-3)
    assert np.abs(roofs(site).normal) == pytest.approx(np.tile([0, 0.6, 0.8], (2, 1)), abs=1e-3)
    assert not site.notes.warnings and not site.notes.faults


def test_instanced_nodes(tmp_path):
    nodes = "".join(
        f'<node name="{name}"><translate>{x} 0 0</translate><instance_node url="#component"/></node>'
        for name, x in (("west", 0), ("east", 30), ("tree", 60))
    )
    site = site_of(tmp_path / "a.dae", collada(nodes=nodes), **ORIGIN)
    assert site.buildings.ids == ["west", "east", "tree"]
    assert np.sort(roofs(site).centre[:, 0]) == pytest.approx([0, 0, 30, 30], abs=0.01)


def test_holes_and_map_coordinates(tmp_path):
    face = [*flat(0, 0, 10.1, 10.1, 6), flat(2, 2, 4.2, 4.2, 6)[0][::-1]]
    site = site_of(tmp_path / "a.dae", collada([face], move=BOLZANO.to_map), crs=BOLZANO.crs)
    assert site.roofs.area_m2.sum() == pytest.approx(10.1**2 - 2.2**2, rel=1e-4)


def test_a_file_that_trimesh_wrote(tmp_path):
    trimesh.creation.box([10, 6, 8]).export(tmp_path / "a.dae")  # with y up
    assert site_of(tmp_path / "a.dae", **ORIGIN).roofs.area_m2 == pytest.approx([80], rel=1e-3)


def test_broken_and_boundless_scenes(tmp_path):
    with pytest.raises(DataError, match="damaged"):
        site_of(tmp_path / "a.dae", collada(nodes=NODE.replace("shape", "gone")), **ORIGIN)
    with pytest.raises(DataError, match="nested over 64 deep"):
        site_of(tmp_path / "a.dae", collada(nodes="<node>" * 70 + NODE + "</node>" * 70), **ORIGIN)


def test_a_kmz_needs_no_options(tmp_path):
    more = "<Orientation><heading>30</heading></Orientation><Scale><x>2</x><y>1</y><z>1</z></Scale>"
    site = site_of(write_kmz(tmp_path, placemark(more=more)))
    assert site.roofs.area_m2 == pytest.approx([100, 100], rel=1e-3)
    east, north, _ = roofs(site).normal.T
    assert np.sort(np.degrees(np.arctan2(east, north)) % 360) == pytest.approx([30, 210], abs=0.01)
    assert site.frame.degrees(*roofs(site).centre[:, :2].mean(axis=0)) == pytest.approx(
        (11.5, 48.1), abs=1e-6
    )
    assert site.buildings.foot_m == pytest.approx([500])
    assert not site.notes.warnings


def test_many_models(tmp_path):
    longitude = Geod(ellps="WGS84").fwd(11.5, 48.1, 90, 40)[0]
    second = placemark("b", "./Models\\a.dae", longitude, "clampToGround")
    site = site_of(write_kmz(tmp_path, placemark(), second, "<Placemark><Point/></Placemark>"))
    assert site.buildings.ids == ["a", "b"]
    assert np.ptp(roofs(site).centre[:, 0]) == pytest.approx(40, abs=0.01)
    assert [(count["held"], count["analysed"]) for count in site.notes.objects] == [(3, 2)]
    (warning,) = site.notes.warnings
    assert "is taken as level at 500 m" in warning


def test_a_kml_beside_its_model(tmp_path):
    (tmp_path / "my house.dae").write_text(collada())
    site = site_of(tmp_path / "a.kml", f"<kml>{placemark(href='my%20house.dae', mode='clampToGround')}</kml>")
    assert site.buildings.foot_m == pytest.approx([0]) and not site.notes.warnings


def test_kmz_files_that_are_refused(tmp_path, monkeypatch):
    with pytest.raises(DataError, match="has '11,5' as the longitude"):
        site_of(write_kmz(tmp_path, placemark(longitude="11,5")))
    path = write_kmz(tmp_path, placemark())
    data = bytearray(path.read_bytes())
    data[data.index(b"models/a.dae") + 100] ^= 0xFF
    path.write_bytes(data)
    with pytest.raises(DataError, match="damaged"):
        site_of(path)
    monkeypatch.setattr(limits, "UNPACKED_FREELY_BYTES", 1)
    monkeypatch.setattr(limits, "UNPACKED_RATIO", 1)
    with pytest.raises(DataError, match="unpacks to over"):
        site_of(write_kmz(tmp_path, placemark()))


@pytest.fixture
def url():
    """The address of a listener on this machine, which nothing may connect to."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setblocking(False)
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_obj_and_gltf_stay_off_the_network(tmp_path, url):
    cube = trimesh.creation.box([10, 10, 10])
    text = f"mtllib {url}/a.mtl\nusemtl a\n{cube.export(file_type='obj')}"
    assert len(site_of(tmp_path / "a.obj", text, **ORIGIN).roofs) == 1

    header = json.loads(trimesh.exchange.gltf.export_gltf(cube, embed_buffers=True)["model.gltf"])
    header["images"] = [{"uri": f"{url}/a.png"}]
    header["textures"] = [{"source": 0}]
    header["materials"] = [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}]
    header["meshes"][0]["primitives"][0]["material"] = 0
    assert len(site_of(tmp_path / "a.gltf", json.dumps(header), **ORIGIN).roofs) == 1
    header["buffers"][0]["uri"] = f"{url}/a.bin"
    with pytest.raises(DataError, match="local files only"):
        site_of(tmp_path / "a.gltf", json.dumps(header), **ORIGIN)


def test_collada_and_kml_stay_off_the_network(tmp_path, url):
    images = f'<library_images><image id="i"><init_from>{url}/a.png</init_from></image></library_images>&e;'
    model = collada(nodes=f'{NODE}<node><instance_node url="{url}/b.dae#b"/></node>', extra=images)
    model = f'<!DOCTYPE COLLADA SYSTEM "{url}/a.dtd" [<!ENTITY e SYSTEM "{url}/e">]>{model}'
    link = f"<NetworkLink><Link><href>{url}/b.kml</href></Link></NetworkLink>"
    site = site_of(write_kmz(tmp_path, placemark(), placemark("b", f"{url}/b.dae"), link, model=model))
    assert [(count["held"], count["analysed"]) for count in site.notes.objects] == [(2, 1)]
    expected = ("links to other documents", "parts that are in other files", "missing or are not local")
    assert all(words in warning for words, warning in zip(expected, site.notes.warnings, strict=True))
    with pytest.raises(DataError, match="none of its models is there"):
        site_of(write_kmz(tmp_path, placemark(href=f"{url}/a.dae")))
