"""Writes tests/data/gases.csv: the dilute gases' reference correlations, evaluated by CoolProp.

Usage: python3 tests/report/gases_coolprop.py, with the package CoolProp from PyPI.
"""
from pathlib import Path

from CoolProp.CoolProp import PropsSI

MOLAR_R = 8.314462618
DILUTE = 1e-3  # mol/m^3
TEMPERATURES = (77, 130, 200, 300, 450, 750, 1000)
COLDEST = dict(Argon=77, Helium=77, Nitrogen=77, Air=77, Hydrogen=77, CarbonDioxide=200, Oxygen=77,
               Krypton=130, Xenon=200)

lines = ["Gas,Temperature,Viscosity,Conductivity,CpOverR"]
for gas, coldest in COLDEST.items():
    for kelvin in (each for each in TEMPERATURES if each >= coldest):
        state = "T|gas", kelvin, "Dmolar", DILUTE, gas
        conductivity = "" if gas == "Krypton" else f"{PropsSI('L', *state):.4e}"  # it has none
        lines.append(f"{gas},{kelvin},{PropsSI('V', *state):.4e},{conductivity},"
                     f"{PropsSI('Cp0molar', *state) / MOLAR_R:.4f}")
(Path(__file__).parents[1] / "data" / "gases.csv").write_text("\n".join(lines) + "\n")
