"""Equipment: the unit operations, and what it takes to write another."""

from units.base import Notice, Series, State, Unit
from units.batch import DryingCurves
from units.belt import BeltDryer, dry_extrudate
from units.combustion import Boiler, Burner, Incinerator, autothermal_dryness
from units.condenser import Condenser
from units.contact_dryer import ContactDryer
from units.convective_dryer import ConvectiveDryer
from units.declarations import Choice, OneOf, Output, Parameter, Valid, derived
from units.drum import DrumDryer, dry_drum_charge, fit_drum_correlation
from units.fan import Fan
from units.feeds import AirFeed, SludgeFeed, SteamFeed, WaterFeed
from units.heat_exchanger import HeatExchanger
from units.heat_pump import HeatPump
from units.heat_sources import HeatRecovery, HeatSource
from units.heaters import Cooler, Heater
from units.mixers import BackMixer, Mixer
from units.paddle import PaddleDryer
from units.ports import Inlet, Outlet
from units.pump import Pump
from units.scrubber import Scrubber
from units.separators import ComponentSplitter, Dewatering, Screen
from units.silo import Silo
from units.solar import SolarHall
from units.splitter import Splitter
from units.vapour_compressor import VapourCompressor

__all__ = [
    "AirFeed",
    "BackMixer",
    "BeltDryer",
    "Boiler",
    "Burner",
    "Choice",
    "ComponentSplitter",
    "Condenser",
    "ContactDryer",
    "ConvectiveDryer",
    "Cooler",
    "Dewatering",
    "DrumDryer",
    "DryingCurves",
    "Fan",
    "HeatExchanger",
    "HeatPump",
    "HeatRecovery",
    "HeatSource",
    "Heater",
    "Incinerator",
    "Inlet",
    "Mixer",
    "Notice",
    "OneOf",
    "Outlet",
    "Output",
    "PaddleDryer",
    "Parameter",
    "Pump",
    "Screen",
    "Scrubber",
    "Series",
    "Silo",
    "SludgeFeed",
    "SolarHall",
    "Splitter",
    "State",
    "SteamFeed",
    "Unit",
    "Valid",
    "VapourCompressor",
    "WaterFeed",
    "autothermal_dryness",
    "derived",
    "dry_drum_charge",
    "dry_extrudate",
    "fit_drum_correlation",
]
