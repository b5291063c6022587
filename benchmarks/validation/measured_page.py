"""The validation page's section on measurements, with its plots.

`python -m benchmarks.validation.measured_page DATA_FOLDER` prints it.
"""

import sys
from collections.abc import Mapping
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

import railload
from benchmarks.markdown import table
from benchmarks.validation import measured
from benchmarks.validation.checks import Check, percent_off
from benchmarks.validation.inputs import ROOT
from benchmarks.validation.measured import DOORS, SETPOINTS_C, TramYear
from benchmarks.validation.measured_synthetic import NOISES, recovery
from railload.plots import style

SEEDS = 40
_OWN_DOORS, _MEASURED_DOORS = DOORS


def measurements_section(data: Path, folder: Path, seeds: int = SEEDS) -> tuple[str, list[Check]]:
    """The Markdown and its checks. The plots go into `folder`, beside the page."""
    years = {(d, s): measured.tram_year(data, s, d) for d in DOORS for s in SETPOINTS_C}
    room, house = measured.etna_room(data), measured.armadillo_house(data)
    fits = {name: recovery(range(seeds), noise) for name, noise in NOISES.items()}
    _save(_tram_plot(years), folder / "measured-tram.png")
    _save(_temperature_plot(room), folder / "measured-room.png")
    _save(_temperature_plot(house), folder / "measured-house.png")

    own = [years[_OWN_DOORS, setpoint] for setpoint in SETPOINTS_C]
    others_off = [years[_MEASURED_DOORS, setpoint].off_pct for setpoint in SETPOINTS_C]
    at_rest, room_errors = (
        house.summary["k_by_speed"][0],
        room.summary["log"]["errors"]["cabin_temp_c"],
    )
    area_m2 = at_rest["loss_w_k"] / at_rest["k_w_m2k"]
    house_rms = house.summary["errors"]["cabin_temp_c"]["rms"]
    wording = Path(__file__).with_suffix(".md").read_text(encoding="utf-8")
    rows, cold = room.to_dataframe(), own[0].days[own[0].days["outdoor_c"].between(-6, 0)]
    room_k = rows["cabin_temp_c"] - rows["measured_cabin_temp_c"]
    curve_kw = np.interp(cold["outdoor_c"], own[0].curve.index, own[0].curve)
    text = wording.format(
        tram=_tram_table(years),
        least_off=min(others_off),
        most_off=max(others_off),
        savings=-np.diff([year.heating_mwh for year in own]),
        saved=measured.MEASURED_SAVING_MWH,
        curve_saving=own[1].measured_mwh - own[2].measured_mwh,
        preheating=own[0].preheating_mwh,
        frost_off=percent_off(cold["heating_kw"].sum(), curve_kw.sum()),
        room=room_errors,
        transient=np.sqrt((room_k[: 9 * 24] ** 2).mean()),
        worst=room_k.abs().max(),
        loss=at_rest["loss_w_k"],
        loss_low=at_rest["low"] * area_m2,
        loss_high=at_rest["high"] * area_m2,
        house=house_rms,
        held_back=house.summary["held_back"]["cabin_temp_c"]["rms"],
        seeds=seeds,
        recovery=_recovery_table(fits),
    )
    checks = [
        *(
            Check("tram", f"heating at {s} °C", y.off_pct, 15, "%")
            for s, y in zip(SETPOINTS_C, own, strict=True)
        ),
        Check("test room", "RMS error", room_errors["rms"], 1.2, "K"),
        Check("house", "loss less 52 W/K", at_rest["loss_w_k"] - 52, 6, "W/K"),
        Check("house", "RMS error", house_rms, 0.3, "K"),
    ]
    return text, checks


def _tram_table(years: Mapping[tuple[str, int], TramYear]) -> str:
    rows = (
        (
            doors,
            f"{setpoint} °C",
            f"{year.door_air_m3_h:,.0f}",
            f"{year.heating_mwh:.1f}",
            f"{year.measured_mwh:.1f}",
            f"{year.off_pct:+.1f} %",
        )
        for (doors, setpoint), year in years.items()
    )
    header = (
        "air of the doors",
        "set point",
        "mean, m³/h",
        "railload, MWh",
        "measured, MWh",
        "difference",
    )
    return table(header, rows)


def _recovery_table(fits: Mapping[str, pd.DataFrame]) -> str:
    rows = (
        (
            noise,
            name,
            f"{np.sqrt((own['error_pct'] ** 2).mean()):.2f} %",
            f"{own['error_pct'].abs().max():.1f} %",
            f"± {own['half_width_pct'].median():.1f} %",
            f"{100 * own['holds'].mean():.0f} %",
        )
        for noise, fit in fits.items()
        for name, (_, own) in zip(
            ("K", "mass", "leakage"), fit.groupby("key", sort=False), strict=True
        )
    )
    header = ("noise", "key", "RMS error", "worst", "usual 95 % interval", "holds the truth in")
    return table(header, rows, text_columns=2)


def _tram_plot(years: Mapping[tuple[str, int], TramYear]) -> Axes:
    figure, axes = plt.subplots(
        1, 3, figsize=(style.WIDTH_IN, 2.9), sharey=True, layout="constrained"
    )
    for ax, setpoint in zip(axes, SETPOINTS_C, strict=True):
        style.prepared(ax)
        for doors, dashes in zip(DOORS, ("-", "--"), strict=True):
            days = years[doors, setpoint].days
            means = days.groupby((days["outdoor_c"] / 2).round()).mean()
            ax.plot(
                *means.to_numpy().T,
                dashes,
                color=style.COOLING,
                label=f"railload, door air {doors}",
            )
        curve = years[_OWN_DOORS, setpoint].curve
        ax.plot(
            curve.index, curve, "o", color=style.HEATING, markersize=3.5, label="Measured by VBZ"
        )
        ax.set_title(f"Set point {setpoint} °C", fontsize="medium")
        ax.set_xlim(-7, 23)
    axes[0].set_ylabel("Heating in service, kW")
    axes[1].set_xlabel("The day's mean outdoor temperature, °C")
    figure.legend(
        *ax.get_legend_handles_labels(),
        loc="outside upper center",
        ncols=3,
        frameon=False,
        fontsize="small",
    )
    return ax


def _temperature_plot(result: railload.Result) -> Axes:
    """By days from the start, since the house's log has no dates."""
    rows, ax = result.to_dataframe(), style.prepared(None, 2.5)
    days = (rows["duration_s"].cumsum() - rows["duration_s"] / 2) / 86_400
    ax.plot(days, rows["measured_cabin_temp_c"], color=style.HEATING, lw=2.2, label="Measured")
    ax.plot(days, rows["cabin_temp_c"], color=style.COOLING, lw=1.1, label="railload")
    ax.set(xlabel="Days", ylabel="Air temperature, °C")
    style.legend_beside(ax)
    return ax


def _save(ax: Axes, path: Path) -> None:
    """With few colours the file is a third of the size."""
    assert isinstance(ax.figure, Figure)
    ax.figure.savefig(path, dpi=110)
    plt.close(ax.figure)
    with Image.open(path) as picture:
        packed = picture.convert("RGB").quantize(48)
    packed.save(path, optimize=True)


if __name__ == "__main__":
    print(measurements_section(Path(sys.argv[1]), ROOT / "docs")[0])
