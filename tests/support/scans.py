"""A made-up airborne scan of any scene, and what roofsun finds in it."""

import runpy
from dataclasses import replace
from pathlib import Path

import laspy
import numpy as np
import pyogrio.raw
import shapely
import trimesh
from pyproj import CRS
from scenes import write_records

import roofsun
from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.analysis.scheduler import run_in_memory
from roofsun.lidar.surface_model import load_surface_model
from roofsun.options import Settings

SAMPLES = Path(__file__).resolve().parents[2] / "data_samples"


def write_las(path, xyz, kind=1, crs="EPSG:32632", later_echo=False):
    header = laspy.LasHeader(point_format=6, version="1.4")
    header.offsets, header.scales = xyz.min(axis=0), [0.001] * 3
    if crs:
        header.add_crs(CRS(crs))
    scan = laspy.LasData(header)
    scan.xyz, scan.classification = xyz, np.broadcast_to(kind, len(xyz))
    scan.return_number, scan.number_of_returns = np.ones(len(xyz), int), np.ones(len(xyz), int) + later_echo
    scan.write(path)
    return path


def sample_roofs():
    """The sample town's faces, with the id of each one's building."""
    _, _, wkb, (ids,) = pyogrio.raw.read(SAMPLES / "buildings.shp", columns=["BLDG_ID"])
    return list(zip(shapely.from_wkb(wkb), ids, strict=True))


def seen_from_above(faces, xy):
    """The height and the normal of the highest face over each point; NaN where there is none."""
    z, normal = np.full(len(xy), np.nan), np.full((len(xy), 3), np.nan)
    for face in faces:
        corners = shapely.get_coordinates(face.exterior, include_z=True)
        middle, up = trimesh.points.plane_fit(corners)
        over = np.flatnonzero(shapely.contains_xy(face, *xy.T))
        height = middle[2] - (xy[over] - middle[:2]) @ up[:2] / up[2]
        higher = ~(z[over] > height)
        z[over[higher]], normal[over[higher]] = height[higher], up * np.sign(up[2])
    return z, normal


def scan_sample(folder, density_m2, seed=0):
    """The sample town with 4 cm of noise, birds, echoes under the ground, a power line and a crane.

    Only the ground is classed. Returns the scan and a layer of footprints.
    """
    random, roofs, town = (
        np.random.default_rng(seed),
        sample_roofs(),
        runpy.run_path(str(SAMPLES / "make_town.py")),
    )
    along = np.arange(-115, 115, density_m2**-0.5)
    xy = np.stack(np.meshgrid(along, along), axis=2).reshape(-1, 2)
    xy += random.uniform(-0.4, 0.4, xy.shape) * density_m2**-0.5
    z = seen_from_above([face for face, _ in roofs], xy + town["CENTRE"])[0]
    kind, z = (
        np.where(np.isnan(z), 2, 1),
        np.where(np.isnan(z), town["ground_m"](xy), z) + random.normal(0, 0.04, len(z)),
    )
    strays = random.choice(len(z), 50, replace=False)
    z[strays] += np.append(random.uniform(12, 80, 40), random.uniform(-40, -25, 10))
    kind[strays] = 1
    jib = (np.abs(xy[:, 1] + 28) < 0.7) & (np.abs(xy[:, 0] + 30) < 28) & (random.random(len(z)) < 0.7)
    mast = (np.abs(xy - [-45, -28]) < 1).all(axis=1)
    wire = (np.abs(xy[:, 0] - 0.1 * xy[:, 1] - 36) < 0.15) & (random.random(len(z)) < 0.6)
    z[jib], z[mast], z[wire] = (
        315 - random.uniform(0, 1.5, jib.sum()),
        random.uniform(275, 318, mast.sum()),
        298,
    )
    kind[jib | mast | wire] = 1
    plans = {}
    for face, name in roofs:
        plans.setdefault(name, []).append(shapely.force_2d(face).buffer(0.002, join_style="mitre"))
    wkb = [shapely.union_all(own).wkb for own in plans.values()]
    write_records(
        folder / "footprints.gpkg", "Unknown", wkb, [{"bldg_id": name} for name in plans], "EPSG:32632"
    )
    return write_las(
        folder / "scan.laz", np.column_stack([xy + town["CENTRE"], z]), kind
    ), folder / "footprints.gpkg"


def compare_with_sample(folder, density_m2):
    """The results from a scan; the share of roof area found within 3°; each building's energy ÷ the model's − 1."""
    scan, footprints = scan_sample(folder, density_m2)
    found = roofsun.load(footprints, SAMPLES / "dtm.shp", surface=scan).analyze()
    true = roofsun.load(SAMPLES / "buildings.shp", SAMPLES / "dtm.shp").analyze()
    xy = true.cells[["x", "y"]].to_numpy()
    normals = [
        seen_from_above(results.faces.geometry[results.faces.area_m2 > 0], xy)[1] for results in (found, true)
    ]
    near = np.multiply(*normals).sum(axis=1) > np.cos(np.radians(3))
    ours, theirs = (results.buildings.set_index("bldg_id").kwh for results in (found, true))
    return found, np.average(near, weights=true.cells.area_m2), ours / theirs - 1


def compare_in_delft(data):
    """For each building in both: kWh/m² from the scan's roof planes ÷ that of the 3DBAG model − 1.

    Both stand among the same surroundings: the scan, less the buildings compared.
    """
    folder = data / "delft-lidar"
    scan = str(folder / "ahn3*.laz")
    scanned = (
        roofsun.load(folder / "bgt_pand.sqlite", surface=scan, id_field="identificatiebagpnd")
        .analyze()
        .buildings
    )
    site = roofsun.load(folder / "3dbag_delft.city.jsonl")._loaded.site
    surface_model = load_surface_model(scan, "EPSG:7415", "--crs", 1.0, site.frame, site.notes, site.scratch)
    ground = surface_model.ground(site.frame)
    occluders = surface_model.occluders(site.frame, ground, site.surfaces.polygons.take(site.roofs.row), True)
    cache = SiteCache(replace(site, occluders=occluders))
    names = {name: name.rpartition(".")[2].lstrip("0") for name in site.building_numbers}
    shared = [name for name, number in names.items() if number in set(scanned.bldg_id)]
    modelled = run_in_memory(FaceAnalysis(cache, Settings(building=tuple(shared))))["buildings"]
    return (scanned.set_index("bldg_id").kwh_m2 / modelled.set_index(modelled.bldg_id.map(names)).kwh_m2 - 1)[
        [names[n] for n in shared]
    ]
