"""The packet path, against embreex's own `scene.run`."""

import numpy as np
import pytest
from embreex.mesh_construction import TriangleMesh
from embreex.rtcore_scene import EmbreeScene
from scenes import box, street, write_cityjson

import roofsun
from roofsun.shading import culling, embree, mesh_tracer
from roofsun.shading.packets import PacketTracer
from roofsun.shading.visibility import unpack
from roofsun.sky.bins import sky_directions


def mesh_of(faces):
    quads = np.array([face[0] for face in faces], np.float32)
    corners = np.concatenate([quads[:, [0, 1, 2]], quads[:, [0, 2, 3]]])
    return corners.reshape(-1, 3), np.arange(3 * len(corners), dtype=np.int32).reshape(-1, 3)


def random_town(random):
    """Turned boxes, half of them in the air, and loose triangles; and patches of 1 to 16 points among them."""
    faces = []
    for x, y, w, d, foot, turn in random.uniform([-60, -60, 1, 1, -15, 0], [60, 60, 20, 20, 15, 3], (60, 6)):
        spin = np.array([[np.cos(turn), np.sin(turn), 0], [-np.sin(turn), np.cos(turn), 0], [0, 0, 1]])
        faces += list(np.array(box(0, 0, w, d, max(foot, 0) + w, max(foot, 0))) @ spin + [x, y, 0])
    faces += list(random.uniform(-40, 40, (30, 1, 1, 3)) + random.normal(0, 4, (30, 1, 4, 3)))
    counts = random.integers(1, 17, 80)
    origins = np.repeat(random.uniform([-70, -70, 0], [70, 70, 25], (80, 3)), counts, axis=0)
    origins += random.uniform(-2, 2, origins.shape)
    return *mesh_of(faces), origins.astype(np.float32), np.append(0, counts.cumsum())


def reference_hits(vertices, triangles, origins, directions):
    reference = EmbreeScene(robust=True)
    TriangleMesh(reference, vertices, triangles)
    rays = np.repeat(origins, len(directions), axis=0), np.tile(directions, (len(origins), 1))
    return (reference.run(*rays, query="OCCLUDED") != -1).reshape(len(origins), -1)


def every_ray(start, direction_set):
    return np.repeat(
        ((1 << np.diff(start)) - 1).astype(np.uint16)[:, None], len(direction_set.directions), axis=1
    )


@pytest.mark.parametrize("seed", range(8))
def test_packets_and_culling_give_the_hits_of_scene_run(seed):
    vertices, triangles, origins, start = random_town(np.random.default_rng(seed))
    direction_set = culling.make_direction_set(sky_directions(700))
    expected = reference_hits(vertices, triangles, origins, direction_set.directions)
    assert 0.2 < expected.mean() < 0.9

    masks = every_ray(start, direction_set)
    PacketTracer(vertices, triangles).trace(origins, start, direction_set.directions, masks)
    assert (unpack(masks, start) == expected).all()

    whole = mesh_tracer.MeshTracer(vertices, triangles, np.zeros(3))
    masks = whole.blocked(
        origins, start, np.zeros((len(start) - 1, 3)), direction_set, every_ray(start, direction_set)
    )
    assert (unpack(masks, start) == expected).all()


def test_no_ray_leaks_through_a_shared_edge_or_vertex():
    lid = [
        [[(x, y, 4), (x + 1, y, 4), (x + 1, y + 1, 4), (x, y + 1, 4)]]
        for x in range(-4, 4)
        for y in range(-4, 4)
    ]
    targets = np.array([(x / 2, y / 2, 4) for x in range(-6, 7) for y in range(-6, 7)])
    direction_set, start = (
        culling.make_direction_set(targets / np.linalg.norm(targets, axis=1, keepdims=True)),
        np.array([0, 1]),
    )
    masks = mesh_tracer.MeshTracer(*mesh_of(lid), np.zeros(3)).blocked(
        np.zeros((1, 3)), start, np.zeros((1, 3)), direction_set, every_ray(start, direction_set)
    )
    assert masks.all()


def test_without_the_binding_the_slow_path_is_said_once_and_agrees(tmp_path, monkeypatch):
    path = write_cityjson(tmp_path / "a.city.json", street())
    fast = roofsun.load(path).analyze().cells.kwh_m2

    def missing():
        raise embree.BindingError("no library")

    monkeypatch.setattr(embree, "device", missing)
    mesh_tracer.packets_available.cache_clear()
    try:
        with pytest.warns(roofsun.RoofsunWarning, match="pip install") as said:
            slow = roofsun.load(path).analyze(tile_size=20).cells.kwh_m2
    finally:
        mesh_tracer.packets_available.cache_clear()
    assert sum("Embree" in str(warning.message) for warning in said) == 1
    assert sorted(slow) == pytest.approx(sorted(fast))
