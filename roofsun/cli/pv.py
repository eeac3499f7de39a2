"""`roofsun pv`"""

from typing import Any

import click

from roofsun.cli.analyze import analyse_to_folder
from roofsun.cli.options import Command, shared, take
from roofsun.options.pv import PvOptions
from roofsun.options.settings import Inputs, Output, Settings


@click.command(cls=Command)
@click.argument("buildings")
@click.argument("dtm", nargs=-1)
@shared(Inputs, Settings, PvOptions, Output, without=("at",))
def pv(**given: Any) -> None:
    """Modules on every roof, their yield, and when they pay.

    It needs --weather, and writes what `analyze` writes, with the PV fields and a layer of modules.
    """
    inputs, settings, chosen = (take(kind, given) for kind in (Inputs, Settings, PvOptions))

    def plan(cache: Any) -> Any:
        from roofsun.pv.analysis import pv_analysis

        return pv_analysis(cache, settings, chosen)

    chosen.check_sky(settings)
    analyse_to_folder(chosen.with_demand_field(inputs), plan, given)
