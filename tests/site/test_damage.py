"""A sound town is damaged in one way. Either its other buildings keep their energy, or a message names the cause."""

import json
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scenes import Place, box, citygml, gable, gml_surfaces, solid

import roofsun

PLACE = Place(height_m=270)
FOOT_M = 0.3048
# Twelve plots, each with its middle and the height of its walls.
PLOTS = {f"b{k}": (18.0 * (k % 4), 16.0 * (k // 4), 6.0 + 3 * (k % 3)) for k in range(12)}


class Town:
    """The town in one of three forms, as data that can be damaged before it is written."""

    def __init__(self, form):
        self.form, self.crs, self.wrapped = form, PLACE.crs, None
        self.heights = {name: wall_m for name, (_, _, wall_m) in PLOTS.items()}
        # By building, each face as one ring (corners, 3) on the map.
        self.faces = {}
        for name, (x, y, wall_m) in PLOTS.items():
            roofs = (
                box(x - 6, y - 4, x + 6, y + 4, 0)[:1] if form == "footprints" else gable(x, y, eave=wall_m)
            )
            faces = solid(roofs) if form == "citygml" else roofs
            self.faces[name] = [PLACE.to_map(ring) for (ring,) in faces]

    def write(self, folder):
        path = folder / ("town.gml" if self.form == "citygml" else "town.geojson")
        path.write_text(self._citygml() if self.form == "citygml" else self._geojson())
        return path

    def _citygml(self):
        class AsItIs:
            to_map = staticmethod(np.array)

        members = []
        for name, rings in self.faces.items():
            member = (
                f'<Building gml:id="{name}">{gml_surfaces([[ring] for ring in rings], AsItIs)}</Building>'
            )
            if name == self.wrapped:
                member = (
                    '<g:CityObjectGroup xmlns:g="http://www.opengis.net/citygml/cityobjectgroup/2.0">'
                    f"<g:groupMember>{member}</g:groupMember></g:CityObjectGroup>"
                )
            members.append(member)
        return citygml(members, self.crs or "")

    def _geojson(self):
        features = []
        for name, rings in self.faces.items():
            for ring in rings:
                closed = np.vstack([ring, ring[0]])[:, : 2 if self.form == "footprints" else 3]
                geometry = {"type": "Polygon", "coordinates": [closed.tolist()]}
                if name == self.wrapped:
                    geometry = {"type": "GeometryCollection", "geometries": [geometry]}
                fields = {"bldg_id": name} | (
                    {"height": self.heights[name]} if self.form == "footprints" else {}
                )
                features.append({"type": "Feature", "properties": fields, "geometry": geometry})
        crs = {"crs": {"type": "name", "properties": {"name": self.crs}}} if self.crs else {}
        return json.dumps({"type": "FeatureCollection", "features": features, **crs})

    def stretch(self, name, factor):
        self.heights[name] *= factor
        for ring in self.faces[name]:
            ring[:, 2] = PLACE.height_m + (ring[:, 2] - PLACE.height_m) * factor


# Each damages the town, and returns the words of which a message must have one.


def unit(town, victim, draw):
    factor = draw(st.sampled_from([1 / FOOT_M, 100, 12 / FOOT_M]))
    for name, rings in town.faces.items():
        town.heights[name] *= factor
        for ring in rings:
            ring[:, 2] *= factor
    return ["--height-unit"]


def vertex(town, victim, draw):
    rings = town.faces[victim]
    corner = draw(st.sampled_from(draw(st.sampled_from(rings)).tolist()))
    axis = draw(st.integers(0, 1 if town.form == "footprints" else 2))
    shift = draw(st.sampled_from([-1, 1])) * 10 ** draw(st.floats(2, 5))
    value = draw(st.sampled_from([0, corner[axis] + shift, corner[axis] * 10]))
    is_shared = draw(st.booleans())
    for ring in rings:
        at_corner = (ring == corner).all(axis=1)
        ring[at_corner, axis] = value
        if at_corner.any() and not is_shared:
            break
    return [victim]


def height(town, victim, draw):
    wrong_m = draw(st.sampled_from([0, -1, 999, 9999, 100 * town.heights[victim]]))
    if town.form == "footprints" or wrong_m > 0:
        town.stretch(victim, wrong_m / town.heights[victim])
    else:
        for ring in town.faces[victim]:
            ring[:, 2] -= ring[:, 2].max() if town.form == "roofs" else PLACE.height_m
    return [victim, "--default-height"]


def crs(town, victim, draw):
    town.crs = draw(
        st.sampled_from([None, "EPSG:4326", "EPSG:28992", "EPSG:2263", "EPSG:27700", "EPSG:99999", "local"])
    )
    return ["--crs"]


def wrapper(town, victim, draw):
    town.wrapped = victim
    return []


def outcome(path):
    """kWh by building, or None after an error, and all that was said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", roofsun.RoofsunWarning)
        try:
            results = roofsun.load(path).analyze(cell_size=3, cells="none", representative_days=True, linke=3)
        except roofsun.RoofsunError as error:
            return None, str(error)
    said = [
        str(warning.message) for warning in caught if issubclass(warning.category, roofsun.RoofsunWarning)
    ]
    said += [fault["feature"] for fault in results.summary["skipped"]]
    return results.buildings.set_index("bldg_id").kwh, "\n".join(said)


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    found = {}
    for form in "footprints", "roofs", "citygml":
        found[form], said = outcome(Town(form).write(tmp_path_factory.mktemp(form)))
        assert (len(found[form]), said) == (len(PLOTS), "")
    return found


@pytest.mark.parametrize("damage", [unit, vertex, height, crs, wrapper])
@settings(max_examples=10)
@given(data=st.data())
def test_damage_is_harmless_or_named(sound, tmp_path, damage, data):
    town = Town(data.draw(st.sampled_from(list(sound))))
    victim = data.draw(st.sampled_from(list(PLOTS)))
    causes = damage(town, victim, data.draw)
    kwh, said = outcome(town.write(tmp_path))
    if not any(cause in said for cause in causes):
        assert kwh is not None, said
        others = sound[town.form] if damage is wrapper else sound[town.form].drop(victim)
        assert kwh.reindex(others.index).tolist() == pytest.approx(others.tolist(), rel=0.01), said
