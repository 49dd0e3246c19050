"""The units of a result's arrays, for its pictures and its repr."""
from . import _keywords

_UNITS = {"Density": "kg/m^3", "Velocity": "m/s", "Pressure": "Pa", "PressureTensor": "Pa",
          "Temperature": "K", "HeatFlux": "W/m^2", "MeanFreePath": "m", "NumberDensity": "1/m^3",
          "X": "m", "MeanPressure": "Pa", "PressureDrop": "Pa", "MeanTemperature": "K",
          "Permeability": "m^2", "SuperficialVelocity": "m/s", "Viscosity": "Pa s",
          "Conductivity": "W/(m K)", "HeatCapacity": "J/(kg K)", "InternalTemperature": "K",
          "ElapsedTime": "s", "PermeabilityVector": "m^2", "IntrinsicPermeability": "m^2",
          "KlinkenbergFactor": "Pa", "KnudsenDiffusivity": "m^2/s", "VelocityAmplitude": "m/s",
          "PressureAmplitude": "Pa", "VelocityPhase": "rad", "PressurePhase": "rad"}
_THROUGH_A_SECTION = {"MassFlowRate": "kg/s", "VolumeFlowRate": "m^3/s", "Area": "m^2",
                      "Conductance": "m^3/s", "Damping": "N s/m", "Stiffness": "N/m"}
_DEPTH = {True: " per m of depth", False: "", None: " (in 2D, per m of depth)"}


def unit_of(name: str, flat: bool | None) -> str:
    """Empty for a pure number. `flat` tells whether the flow is 2D, if that is known."""
    if name in _THROUGH_A_SECTION:
        return _THROUGH_A_SECTION[name] + _DEPTH[flat]
    return _UNITS.get(name) or _keywords.unit_of(name)
