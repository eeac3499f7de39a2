"""The options of `roofsun pv`. This module imports nothing heavy."""

from dataclasses import dataclass, replace

from roofsun.errors import UsageError
from roofsun.options import parsers as v
from roofsun.options.settings import Inputs, Settings, option, register

PROFILES = ("h25", "g25", "l25")
_MONEY = v.number(0, 1e9)


@dataclass(frozen=True)
class PvOptions:
    """The keywords of `City.pv`, beside those of `City.analyze`. Money is in any one currency."""

    module_size: tuple[float, float] = option(
        "layout", v.size, "W,L", "A module's sides in metres.", "1.13,1.72"
    )
    module_power: float = option(
        "layout", v.number(10, 2000, " W"), "WATTS", "A module's rated power.", "430"
    )
    mounting: str = option(
        "layout",
        v.choice("best", "portrait", "landscape"),
        "best|portrait|landscape",
        "Which way modules lie. `best` fits the most on a slope, and is landscape in rows.",
        "best",
    )
    setback: float = option(
        "layout", v.number(0, 20, " m"), "METRES", "The distance kept from edges and obstacles.", "0.3"
    )
    min_yield: float | None = option(
        "layout",
        v.number(0, 3000),
        "KWH_KWP",
        "The least yearly yield of a module. By default half the irradiation of the site's best open plane.",
    )
    min_modules: int = option(
        "layout", v.whole(1, 10_000), "N", "The fewest modules that may stand together.", "3"
    )
    flat_layout: str = option(
        "layout",
        v.choice("equator", "east-west", "flush"),
        "equator|east-west|flush",
        "How modules stand on roofs under 10°.",
        "equator",
    )
    row_tilt: float | None = option(
        "layout",
        v.number(1, 70, "°"),
        "DEGREES",
        "The tilt of rows. By default the lowest that gets 95 % of the best; 10 for east-west.",
    )
    row_spacing: float | None = option(
        "layout",
        v.number(0.2, 100, " m"),
        "METRES",
        "From one row, or east-west pair, to the next. By default clear of shade at midwinter noon.",
    )
    efficiency: float | None = option(
        "yield",
        v.rate(0.01, 0.5),
        "SHARE",
        "A fixed share of the light on the modules, in place of the hourly model.",
    )
    temperature_coefficient: float = option(
        "yield", v.rate(-0.01, 0), "SHARE", "The change in power for each kelvin.", "-0.0037"
    )
    system_losses: float = option(
        "yield", v.rate(0, 0.9), "SHARE", "Soiling, wiring, mismatch and downtime, but not shade.", "0.11"
    )
    inverter_efficiency: float = option(
        "yield", v.rate(0.5, 1), "SHARE", "The inverter's nominal efficiency.", "0.96"
    )
    dc_ac_ratio: float = option(
        "yield", v.number(0.5, 3), "RATIO", "The modules' power ÷ the inverter's.", "1.15"
    )
    cost: float = option("money", _MONEY, "PER_KWP", "What a kWp costs, installed.", "1500")
    subsidy: float = option("money", _MONEY, "PER_KWP", "What is paid back at once for a kWp.", "0")
    upkeep: float = option("money", v.rate(0, 0.2), "SHARE", "Yearly, as a share of the cost.", "0.01")
    price: float = option("money", _MONEY, "PER_KWH", "What a kWh from the grid costs today.", "0.3")
    price_growth: float = option("money", v.rate(-0.2, 0.5), "SHARE", "Its yearly rise.", "0.02")
    export_tariff: float = option(
        "money", _MONEY, "PER_KWH", "What a kWh fed in earns; it does not rise.", "0.08"
    )
    interest: float = option("money", v.rate(-0.1, 0.5), "SHARE", "The yearly cost of capital.", "0.03")
    degradation: float = option(
        "money", v.rate(0, 0.1), "SHARE", "The yearly loss of yield after the first.", "0.005"
    )
    lifetime: int = option("money", v.whole(1, 100), "YEARS", "How long the system runs.", "25")
    payback: str = option(
        "money",
        v.choice("discounted", "ruiter"),
        "discounted|ruiter",
        "Whether earnings gather interest as the cost does, or (ruiter) do not.",
        "discounted",
    )
    co2: float = option("money", v.number(0, 2, " kg"), "KG_PER_KWH", "The CO₂ of the grid's power.", "0.35")
    allow_clear_sky: bool = option(
        "money", v.flag, None, "Go on without weather, though yield and money will be far too high.", False
    )
    demand: float | str | None = option(
        "demand",
        v.demand,
        "KWH|FIELD|FILE",
        "Yearly kWh: of every building, from an attribute, or from a table of ids and kWh.",
    )
    profile: str = option(
        "demand",
        v.choice(*PROFILES),
        "NAME",
        "The BDEW standard load profile: h25 for homes, g25 for trade, l25 for farms.",
        "h25",
    )
    meter: str | None = option(
        "demand",
        v.path,
        "FILE",
        "A year of meter readings: one building's demand, or with --demand the profile of all.",
    )
    self_use: float = option(
        "demand",
        v.rate(0, 1),
        "SHARE",
        "The share of the yield used on site, where demand is not known.",
        "0.3",
    )
    uptake: float = option(
        "demand", v.rate(0, 1), "SHARE", "For the district: the share of all this PV that is built.", "1"
    )
    min_grid_load: float | None = option(
        "demand",
        v.number(0, 1e9, " kW"),
        "KW",
        "The load over which the district's production is surplus. By default its lowest hour.",
    )

    def __post_init__(self) -> None:
        if self.subsidy > self.cost:
            raise UsageError(
                f"--subsidy ({self.subsidy:g}) is more than --cost ({self.cost:g}). Both are for one kWp."
            )
        if not 30 < (density := self.module_power / self.module_m2) < 350:
            raise UsageError(
                f"--module-power and --module-size make {density:.0f} W/m², which no module has. Check both."
            )

    def check_sky(self, settings: Settings) -> None:
        if not (settings.is_real_sky or self.allow_clear_sky):
            raise UsageError(
                "Under a clear sky, yield and money come out far too high. Pass --weather with a file or "
                "`pvgis`, or insist with --allow-clear-sky."
            )

    def with_demand_field(self, inputs: Inputs) -> Inputs:
        """An attribute that holds the demand must be kept when the buildings are read."""
        if not isinstance(self.demand, str) or v.is_path(self.demand) or inputs.keep_fields == ("all",):
            return inputs
        return replace(inputs, keep_fields=(*(inputs.keep_fields or ()), self.demand))

    @property
    def module_m2(self) -> float:
        return self.module_size[0] * self.module_size[1]


register(PvOptions, "pv")
