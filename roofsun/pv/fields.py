"""The fields that PV adds to the results. `docs/outputs.md` defines them."""

MONTHS = [f"pv{month:02d}" for month in range(1, 13)]
FIELDS = {
    *"module modules best_tilt best_az pv_m2 kwp pv_kwh kwh_kwp cost payback_y npv cost_kwh co2_kg demand_kwh".split(),
    *"self_kwh export_kwh self_use self_suff loss_shade loss_part loss_angle loss_temp loss_sys loss_inv".split(),
    *MONTHS,
}
