"""The options of `roofsun pv`."""

from dataclasses import dataclass

from roofsun.errors import UsageError
from roofsun.in_memory import InMemory
from roofsun.options import parsers
from roofsun.options.analysis import Settings
from roofsun.options.definition import option

PROFILES = ("h25", "g25", "l25")
# Efficiencies of 3 % and 35 %, which enclose every module that is sold.
_LEAST_W_M2, _MOST_W_M2 = 30, 350
_MONEY = parsers.number(0, 1e9)


@dataclass(frozen=True)
class PvOptions:
    """The keywords of `City.pv`, beside those of `City.analyze`. Money is in any one currency."""

    module_size: tuple[float, float] = option(
        "layout", parsers.module_size, "W,L", "A module's sides in metres.", "1.13,1.72"
    )
    module_power: float = option(
        "layout", parsers.number(10, 2000, "W"), "WATTS", "A module's rated power (STC).", "430"
    )
    mounting: str = option(
        "layout",
        parsers.choice("best", "portrait", "landscape"),
        "best|portrait|landscape",
        "Which way modules lie. `best` fits the most on a slope, and is landscape in rows.",
        "best",
    )
    setback: float = option(
        "layout", parsers.number(0, 20, "m"), "METRES", "The distance kept from edges and obstacles.", "0.3"
    )
    min_yield: float | None = option(
        "layout",
        parsers.number(0, 3000),
        "KWH_KWP",
        "The least yearly yield of a module. By default half the irradiation of the site's best open plane.",
        unit="kWh/kWp",
    )
    min_modules: int = option(
        "layout", parsers.whole(1, 10_000), "N", "The fewest modules that may stand together.", "3"
    )
    flat_layout: str = option(
        "layout",
        parsers.choice("equator", "east-west", "flush"),
        "equator|east-west|flush",
        "How modules stand on roofs under 10°.",
        "equator",
    )
    row_tilt: float | None = option(
        "layout",
        parsers.number(1, 70, "°"),
        "DEGREES",
        "The tilt of rows. By default the lowest that gets 95 % of the best; 10 for east-west.",
    )
    row_spacing: float | None = option(
        "layout",
        parsers.number(0.2, 100, "m"),
        "METRES",
        "From one row, or east-west pair, to the next. By default clear of shade at midwinter noon.",
    )
    efficiency: float | None = option(
        "yield",
        parsers.rate(0.01, 0.5),
        "SHARE",
        "A fixed share of the light on the modules, in place of the hourly model.",
    )
    temperature_coefficient: float = option(
        "yield",
        parsers.rate(-0.01, 0),
        "SHARE",
        "The change in power for each kelvin of cell temperature.",
        "-0.0037",
        "1/K",
    )
    system_losses: float = option(
        "yield",
        parsers.rate(0, 0.9),
        "SHARE",
        "Soiling, wiring, mismatch and downtime, but not shade.",
        "0.11",
    )
    inverter_efficiency: float = option(
        "yield", parsers.rate(0.5, 1), "SHARE", "The inverter's nominal efficiency.", "0.96"
    )
    dc_ac_ratio: float = option(
        "yield", parsers.number(0.5, 3), "RATIO", "The modules' power ÷ the inverter's.", "1.15"
    )
    cost: float = option(
        "money", parsers.thousands(_MONEY), "PER_KWP", "What a kWp costs, installed.", "1500", "currency/kWp"
    )
    subsidy: float = option(
        "money",
        parsers.thousands(_MONEY),
        "PER_KWP",
        "The grant for a kWp, paid at once.",
        "0",
        "currency/kWp",
    )
    upkeep: float = option(
        "money",
        parsers.rate(0, 0.2),
        "SHARE",
        "Yearly operation and maintenance (O&M), as a share of the cost.",
        "0.01",
    )
    price: float = option(
        "money", _MONEY, "PER_KWH", "What a kWh from the grid costs today.", "0.3", "currency/kWh"
    )
    price_growth: float = option(
        "money", parsers.rate(-0.2, 0.5), "SHARE", "The yearly rise of the grid's price.", "0.02"
    )
    export_tariff: float = option(
        "money",
        _MONEY,
        "PER_KWH",
        "The feed-in tariff: what an exported kWh earns; it does not rise.",
        "0.08",
        "currency/kWh",
    )
    interest: float = option(
        "money", parsers.rate(-0.1, 0.5), "SHARE", "The discount rate: the yearly cost of capital.", "0.03"
    )
    degradation: float = option(
        "money", parsers.rate(0, 0.1), "SHARE", "The yearly loss of yield after the first.", "0.005"
    )
    lifetime: int = option(
        "money", parsers.whole(1, 100), "YEARS", "How long the system runs.", "25", "years"
    )
    payback: str = option(
        "money",
        parsers.choice("discounted", "ruiter"),
        "discounted|ruiter",
        "Discounted payback, or Ruiter's, in which the cost gathers interest and earnings do not.",
        "discounted",
    )
    co2: float = option(
        "money", parsers.number(0, 2, "kg"), "KG_PER_KWH", "The CO₂ of the grid's power.", "0.35", "kg/kWh"
    )
    allow_clear_sky: bool = option(
        "money",
        parsers.flag,
        None,
        "Go on without weather, though yield and money will be far too high.",
        False,
    )
    demand: float | str | InMemory | None = option(
        "demand",
        parsers.demand,
        "KWH|FIELD|FILE",
        "Yearly kWh: of every building, from an attribute, or from a table of ids and kWh. In Python, "
        "also a Series by building id, or one of readings by time.",
    )
    profile: str = option(
        "demand",
        parsers.choice(*PROFILES),
        "NAME",
        "The BDEW standard load profile: h25 for homes, g25 for trade, l25 for farms.",
        "h25",
    )
    meter: str | InMemory | None = option(
        "demand",
        parsers.readings,
        "FILE",
        "A year of meter readings: one building's demand, or with --demand the profile of all. "
        "In Python, also a Series of the kWh in each interval.",
    )
    meter_column: tuple[str, ...] | None = option(
        "demand",
        parsers.ids,
        "NAME",
        "The column of a meter or demand table that holds the use, if that is not clear. Several are summed. "
        "Can be repeated.",
    )
    self_use: float = option(
        "demand",
        parsers.rate(0, 1),
        "SHARE",
        "The share of the yield used on site, where demand is not known.",
        "0.3",
    )
    uptake: float = option(
        "demand",
        parsers.rate(0, 1),
        "SHARE",
        "For the district: the share of all this PV that is built.",
        "1",
    )
    min_grid_load: float | None = option(
        "demand",
        parsers.number(0, 1e9, "kW"),
        "KW",
        "The load over which the district's production is surplus. By default its lowest hour.",
    )

    def __post_init__(self) -> None:
        if self.subsidy > self.cost:
            raise UsageError(
                f"--subsidy ({self.subsidy:g}) is more than --cost ({self.cost:g}). Both are for one kWp."
            )
        density = self.module_power / self.module_m2
        if not _LEAST_W_M2 < density < _MOST_W_M2:
            raise UsageError(
                f"--module-power and --module-size make {density:.0f} W/m², which no module has. Check both."
            )

    def check_sky(self, settings: Settings) -> None:
        """Refuse to count money under a sky with no cloud."""
        if not (settings.is_real_sky or self.allow_clear_sky):
            raise UsageError(
                "Under a clear sky, yield and money come out far too high. Pass --weather with a file or "
                "`pvgis`, or insist with --allow-clear-sky."
            )

    @property
    def demand_field(self) -> str | None:
        """The attribute of the buildings that holds their demand, if one does."""
        return self.demand if isinstance(self.demand, str) and not parsers.is_path(self.demand) else None

    @property
    def module_kwp(self) -> float:
        return self.module_power / 1000

    @property
    def module_m2(self) -> float:
        return self.module_size[0] * self.module_size[1]
