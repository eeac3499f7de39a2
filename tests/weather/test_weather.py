"""Weather files: their clocks, units and faults."""

import calendar
import json
import threading
import time
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlparse

import numpy as np
import pandas as pd
import pvlib
import pytest
from planes import OPEN, PVLIB_DATA, WEATHER, face_of, knmi_ghi_by_year, open_planes, totals
from scenes import Place, box, write_cityjson, write_raster

import roofsun
from roofsun.readers.weather import download


@pytest.mark.parametrize("name", WEATHER)
def test_a_flat_roof_returns_each_files_own_ghi(data, tmp_path, name):
    *place, ghi = WEATHER[name]
    path = data / "weather" / name
    results = open_planes(tmp_path, *place).analyze(weather=path, building="flat", no_shading=True)
    if ghi is None:
        years = knmi_ghi_by_year(path)
        ghi, about = years.mean(), results.summary["sky"]["weather"]
        assert list(about["ghi_by_year"].values()) == pytest.approx(years.tolist(), rel=0.003)
        assert about["spread"] == pytest.approx(years.std() / ghi, rel=0.03)
    assert results.faces.kwh_m2[0] == pytest.approx(ghi, rel=0.002)
    assert not results.summary["warnings"]
    assert not results.summary["sky"]["clear_sky"]


def test_the_three_forms_of_a_pvgis_year_agree(data, tmp_path):
    city = open_planes(tmp_path, 8, 45)
    first, *others = (totals(city, weather=path) for path in data.glob("weather/tmy_45*"))
    assert len(others) == 2
    assert max((other / first - 1).abs().max() for other in others) < 0.001


def test_the_horizon_in_pvgis_data_is_named_when_terrain_adds_its_own(data, tmp_path):
    place = Place(8, 45)
    city = roofsun.load(
        write_cityjson(tmp_path / "a.json", {"a": box(0, 0, 2, 2, 3)}, place),
        write_raster(tmp_path / "a.tif", lambda x, y: 0, 99, 9, place),
    )
    with pytest.warns(roofsun.RoofsunWarning, match="count twice"):
        city.analyze(weather=data / "weather/tmy_45.000_8.000_2005_2023.json")


def test_tmy2(tmp_path):
    path = PVLIB_DATA / "12839.tm2"
    city = open_planes(tmp_path, -80.27, 25.8)
    assert totals(city, weather=path)["flat"] == pytest.approx(
        pvlib.iotools.read_tmy2(path)[0].GHI.sum() / 1000, rel=0.002
    )
    assert not city.analyze(weather=path, building="flat").summary["warnings"]


def cloudy(start, hours, samples=4, longitude=11.35, latitude=46.5):
    """Hourly means of a clear sky that is dimmed day by day, indexed by the start of the hour in UTC."""
    times = pd.Timestamp(start, tz="UTC") + pd.to_timedelta((np.arange(samples * hours) + 0.5) / samples, "h")
    sky = pvlib.location.Location(latitude, longitude).get_clearsky(times, "simplified_solis")
    bright = (
        np.random.default_rng(1).choice([0.1, 0.6, 1], hours // 24 + 1).repeat(24 * samples)[: len(times)]
    )
    sine = pvlib.tools.sind(
        pvlib.solarposition.get_solarposition(times, latitude, longitude).elevation.clip(0)
    )
    table = pd.DataFrame({"ghi": sky.dhi + sky.dni * sine * bright, "dhi": sky.dhi, "dni": sky.dni * bright})
    return (
        table.groupby(pd.date_range(start, periods=hours, freq="h", tz="UTC").repeat(samples))
        .mean()
        .round(1)
        .rename_axis("time")
    )


@pytest.fixture(scope="module")
def year():
    return cloudy("2022-12-31 23:00", 8760)


@pytest.fixture(scope="module")
def city(tmp_path_factory):
    return open_planes(tmp_path_factory.mktemp("planes"), 11.35, 46.5)


@pytest.fixture
def on(city, tmp_path):
    def run(content, **settings):
        content = content.to_csv() if isinstance(content, pd.DataFrame) else content
        (tmp_path / "weather.dat").write_bytes(content if isinstance(content, bytes) else content.encode())
        return totals(city, weather=tmp_path / "weather.dat", **settings)

    return run


@pytest.fixture(scope="module")
def clean(city, year, tmp_path_factory):
    year.rename_axis("period_start").to_csv(path := tmp_path_factory.mktemp("clean") / "a.csv")
    found = totals(city, weather=path)
    assert found["flat"] == pytest.approx(year.ghi.sum() / 1000, rel=0.001)
    assert found["east"] == pytest.approx(found["west"], rel=0.005)
    return found


def local(year, hours=1):
    return year.set_axis(year.index.tz_localize(None) + pd.Timedelta(hours=hours))


def as_epw(year):
    header = [
        "LOCATION,Here,-,ITA,test,0,46.5,11.35,1.0,0",
        *["COMMENTS 1,none"] * 6,
        "DATA PERIODS,1,1,Data,Sunday,1/1,12/31",
    ]
    rows = (
        f"1999,{t.month},{t.day},{t.hour + 1},60,?,9,0,50,99000,0,0,0,{r.ghi},{r.dni},{r.dhi}" + ",1" * 19
        for t, r in local(year).iterrows()
    )
    return "\n".join([*header, *rows])


def as_tmy3(year):
    rows = (f"{t:%m/%d}/1988,{t.hour + 1:02d}:00,{r.ghi},{r.dni},{r.dhi}" for t, r in local(year).iterrows())
    return "\n".join(
        [
            '1,"HERE",XX,1.0,46.5,11.35,0',
            "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),DNI (W/m^2),DHI (W/m^2)",
            *rows,
        ]
    )


@cache
def instants():
    """The same year as PVGIS has it: the value at each half hour, from midnight UTC on."""
    return cloudy("2022-12-31 23:00", 8760, 1).iloc[np.roll(np.arange(8760), -1)]


def as_pvgis(_):
    header = [
        "Latitude (decimal degrees): 46.5",
        "Longitude (decimal degrees): 11.35",
        "Elevation (m): 0",
        "Irradiance Time Offset (h): 0.5",
        "month,year",
    ]
    rows = (f"2010{t:%m%d:%H%M},{r.ghi},{r.dni},{r.dhi}" for t, r in instants().iterrows())
    return "\n".join([*header, *(f"{m},2010" for m in range(1, 13)), "time(UTC),G(h),Gb(n),Gd(h)", *rows])


def german(text):
    return text.replace(",", ";").replace(".", ",")


def split_date(year):
    table = local(year)
    return table.assign(Datum=table.index.strftime("%d-%m-%Y"), Uhrzeit=table.index.strftime("%H:%M")).to_csv(
        index=False
    )


FORMS = {
    "epw": as_epw,
    "epw through a spreadsheet": lambda y: german(as_epw(y)).replace("\n", ";;\r\n").encode("utf-8-sig"),
    "tmy3": as_tmy3,
    "pvgis": as_pvgis,
    "pvgis through a spreadsheet": lambda y: german(as_pvgis(y)).encode("utf-16"),
    "hour-ending": lambda y: y.shift(freq="h"),
    "half-hour stamps": lambda y: y.shift(freq="30min"),
    "utc+5:30": lambda y: y.tz_convert("Asia/Kolkata"),
    "summer time with offsets": lambda y: y.tz_convert("Europe/Rome"),
    "summer time with none": lambda y: y.tz_convert("Europe/Rome").tz_localize(None),
    "standard time all year": local,
    "newest first": lambda y: y[::-1],
    "dhi and dni": lambda y: y[["dhi", "dni"]],
    "units in the header": lambda y: (y[["ghi", "dhi"]] * 0.36).add_suffix(" (J/cm²)"),
    "title, latin-1, dots": lambda y: (
        "Meßstation Süd;;\n\n" + local(y).to_csv(sep=";", decimal=",", date_format="%d.%m.%Y %H:%M") + ";;;\n"
    ).encode("latin-1"),
    "american": lambda y: local(y).to_csv(date_format="%m/%d/%y %I:%M %p"),
    "month names and tabs": lambda y: local(y).to_csv(sep="\t", date_format="%d-%b-%Y %H:%M"),
    "date and time apart": split_date,
    "spreadsheet serials": lambda y: y.set_axis(
        pd.Index((local(y).index - pd.Timestamp("1899-12-30")) / pd.Timedelta("1D"), name="time")
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_one_year_in_any_form_gives_the_same_walls(on, year, clean, form):
    # PVGIS's rows are instants, not means; and a mean DNI does not quite say what fell on the horizontal.
    assert (on(FORMS[form](year)) / clean - 1).abs().max() < (
        0.01 if "pvgis" in form or "dni" in form else 0.002
    )


def test_strang_holds_instants_in_utc(on):
    times = pd.date_range("2019-01-01", periods=8760, freq="h", tz="UTC")
    ghi = pvlib.location.Location(46.5, 11.35).get_clearsky(times, "simplified_solis").ghi
    found = on("".join(f"{t:%Y %m %d %H} {value:.1f}\n" for t, value in ghi.items()))
    assert found["flat"] == pytest.approx(ghi.sum() / 1000, rel=0.002)
    assert found["east"] == pytest.approx(found["west"], rel=0.01)


def test_global_alone_and_monthly_totals_come_near_the_full_data(tmp_path):
    city, hourly = (
        open_planes(tmp_path, -79.95, 36.1),
        pvlib.iotools.read_tmy3(PVLIB_DATA / "723170TYA.CSV")[0],
    )
    hourly.ghi.rename_axis("time").to_csv(tmp_path / "ghi.csv")
    months = hourly.ghi.groupby(hourly.index.month).sum() / 1000
    full, *others = (
        totals(city, weather=w) for w in (PVLIB_DATA / "723170TYA.CSV", tmp_path / "ghi.csv", months.tolist())
    )
    for found in others:
        assert found["flat"] == pytest.approx(months.sum(), rel=0.002)
        assert found[["roof", "south"]].tolist() == pytest.approx(full[["roof", "south"]].tolist(), rel=0.04)


def test_twelve_monthly_totals(on, city, year, clean):
    months = (year.ghi.groupby(local(year).index.month).sum() / 1000).round(1)
    faces = city.analyze(weather=months.tolist(), building="flat", no_shading=True).faces
    assert faces.filter(regex=r"^m\d").iloc[0].tolist() == pytest.approx(months.tolist(), rel=0.003)
    for text in (
        "\n".join(map(str, months)),
        "Month;kWh/m2\n" + german("".join(f"{calendar.month_name[m]},{v}\n" for m, v in months.items())),
    ):
        assert on(text)["flat"] == pytest.approx(clean["flat"], rel=0.002)
    with pytest.raises(roofsun.DataError, match="in kWh/m² a month"):
        city.analyze(weather=(months / 30).tolist())


def test_many_years_give_their_mean_unless_a_period_is_given(on):
    years = cloudy("2018-12-31 23:00", 8760 + 8784)
    years[8760:] *= 0.8
    leap_day = local(years).ghi["2020-02-29"].sum()
    assert on(years)["flat"] == pytest.approx((years.ghi.sum() - leap_day) / 2000, rel=0.001)
    assert on(years, start="2020-02-29", end="2020-03-01")["flat"] == pytest.approx(
        leap_day / 1000, rel=0.005
    )
    with pytest.raises(roofsun.DataError, match="It covers 2018-12-31"):
        on(years, start="2023-06-01", end="2023-07-01")


def test_a_typical_year_serves_any_period_and_instant(on, city, year, tmp_path):
    assert on(as_epw(year), start="2028-03-01", end="2028-04-01")["flat"] == pytest.approx(
        local(year).ghi["2023-03"].sum() / 1000, rel=0.01
    )
    flat = city.building("flat").irradiance(
        "2023-05-05T12:30+01:00", weather=tmp_path / "weather.dat", no_shading=True
    )
    assert flat == pytest.approx(local(year).ghi["2023-05-05 12:00"], rel=0.005)


def test_light_at_sunrise_and_rows_of_zeros_stay_finite(on, city, year, tmp_path):
    table = year[["ghi"]] + 40 * (year[["ghi"]].shift(-1) > 0)
    table.iloc[2000:2100] = 0
    assert on(table, model="perez")["flat"] == pytest.approx(table.ghi.sum() / 1000, rel=0.005)
    series = face_of(city, "east").timeseries(weather=tmp_path / "weather.dat", no_shading=True).poa_global
    assert series.between(0, 1250).all()


def spoilt(year, rows, value):
    table = year.copy()
    table.iloc[rows] = value
    return table


@pytest.mark.parametrize(
    ("change", "message", "same"),
    [
        (lambda y: y.drop(y.index[3000:3072]), "gaps of 72 h in all are filled", True),
        (lambda y: spoilt(y, slice(3000, 3072), -999), "are filled", True),
        (lambda y: spoilt(y, [3012], 5000), "more light than the sun can give, such as 5,000", True),
        (lambda y: y[:2400], "PART YEAR. It covers 100 days", False),
        (lambda y: y.drop(y.index[3000:4440]), "left out, being over 10 days", False),
        (lambda y: y.shift(freq="2h").rename_axis("period_end"), "1.0 h after the sun", False),
        (
            lambda y: as_epw(y).replace("46.5,11.35", "46.5,37.35").replace(",1.0,0", ",2.75,0", 1),
            r"1,9\d\d km from the site",
            True,
        ),
    ],
)
def test_what_is_doubtful_is_named(on, year, clean, change, message, same):
    with pytest.warns(roofsun.RoofsunWarning, match=message):
        found = on(change(year))
    assert ((found / clean - 1).abs().max() < 0.012) == same


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda y: y * 0.36, "put their unit in the column's name"),
        (lambda y: y / 1000, "put their unit in the column's name"),
        (lambda y: y * 3600, "more light than the sun can give"),
        (lambda y: y[["dni"]], "It needs ghi"),
        (lambda y: local(y, 6), "--weather-zone"),
        (
            lambda y: local(y)[:240].to_csv(date_format="%d/%m/%Y %H:%M"),
            "day and month could be either way round",
        ),
        (lambda y: local(y).to_csv().replace("2023-01-02", "2023-02-01"), "day and month may be swapped"),
        (lambda y: pd.concat([y[:100], y[99:]]), "comes twice"),
        (lambda y: y.resample("6h").mean(), "6 h apart"),
        (lambda y: y.to_csv().replace(",0.0,", ",dark,", 1), "line 2, column 'ghi'"),
        (lambda y: as_pvgis(y)[:70_000], "cut off"),
        (lambda y: "a,b\n1,2\n", "no known kind of weather"),
    ],
)
def test_what_is_wrong_is_refused(on, year, change, message):
    with pytest.raises(roofsun.DataError, match=message):
        on(change(year))


def test_a_stated_zone_overrules(on, year, clean):
    assert (on(local(year, 6), weather_zone="UTC+6", weather_stamp="start") / clean - 1).abs().max() < 0.002


def test_options_that_weather_makes_idle_are_refused(city):
    with pytest.raises(roofsun.UsageError, match="--linke would have no effect"):
        city.analyze(weather="a.epw", linke=3, **OPEN)


@pytest.fixture
def pvgis(tmp_path, monkeypatch):
    """A stand-in on loopback that answers as the service's manual says."""
    hourly = [
        {"time(UTC)": f"2010{t:%m%d:%H%M}", "G(h)": r.ghi, "Gb(n)": r.dni, "Gd(h)": r.dhi}
        for t, r in instants().iterrows()
    ]
    inputs = {
        "location": {"latitude": 46.5, "longitude": 11.35, "irradiance_time_offset": 0.5},
        "meteo_data": {"use_horizon": False},
    }
    answer = {
        "inputs": inputs,
        "outputs": {"months_selected": [], "tmy_hourly": hourly},
        "meta": {"inputs": {}},
    }

    class Service(BaseHTTPRequestHandler):
        status, body, delay_s, asked = 200, json.dumps(answer), 0, []

        def do_GET(self):
            self.asked.append(urlparse(self.path))
            time.sleep(self.delay_s)
            self.send_response(self.status)
            self.end_headers()
            self.wfile.write(self.body.encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Service) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setenv("ROOFSUN_PVGIS_URL", f"http://127.0.0.1:{server.server_port}/api")
        monkeypatch.setenv("ROOFSUN_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        yield Service
        server.shutdown()


def test_pvgis_is_asked_once_and_without_its_horizon(pvgis, tmp_path, clean):
    for _ in range(2):
        assert (totals(open_planes(tmp_path, 11.35, 46.5), weather="pvgis") / clean - 1).abs().max() < 0.01
    (url,) = pvgis.asked
    assert url.path == "/api/tmy"
    query = {key: value for key, (value,) in parse_qs(url.query).items()}
    # The planes stand in a row that runs 350 m east.
    assert (float(query.pop("lon")), float(query.pop("lat"))) == pytest.approx((11.3523, 46.5), abs=1e-4)
    assert query == {"outputformat": "json", "usehorizon": "0"}


@pytest.mark.parametrize(
    ("status", "body", "delay_s", "message"),
    [
        (
            400,
            '{"message": "Location over the sea. Please, select another location", "status": 400}',
            0,
            "over the sea.*Check the buildings' CRS",
        ),
        (429, "Too Many Requests", 0, "overloaded"),
        (429, '{"error": "slow down"}', 0, "overloaded"),
        (529, "", 0, "overloaded"),
        (500, "", 0, "HTTP 500.*Try again later"),
        (200, "<html>Maintenance</html>", 0, "not a typical year"),
        (200, "", 1, "did not answer"),
    ],
)
def test_pvgis_failures_are_named_and_never_cached(
    pvgis, tmp_path, monkeypatch, status, body, delay_s, message
):
    pvgis.status, pvgis.body, pvgis.delay_s = status, body, delay_s
    monkeypatch.setattr(download, "RETRY_WAITS_S", (0, 0))
    monkeypatch.setattr(download, "TIMEOUT_S", 0.2 if delay_s else 30)
    with pytest.raises(roofsun.DataError, match=message):
        open_planes(tmp_path, 11.35, 46.5).analyze(weather="pvgis")
    assert not list(tmp_path.glob("cache/pvgis*"))
    assert len(pvgis.asked) == (3 if message == "overloaded" else 1)


def test_a_busy_pvgis_is_asked_again_and_for_the_site_itself(pvgis, monkeypatch):
    pvgis.status, year, pvgis.body = 529, pvgis.body, "Site is overloaded"

    def recover(seconds):
        if seconds:
            pvgis.status, pvgis.body = 200, year

    monkeypatch.setattr(time, "sleep", recover)
    assert len(download.download(11.3539, 46.4972).seconds) == 8760
    assert [parse_qs(url.query)["lon"] for url in pvgis.asked] == [["11.3539"]] * 2
