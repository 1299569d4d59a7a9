"""Equipment: the unit operations, and what it takes to write another."""

from units.biogas.digester import Digester
from units.biogas.engine import Engine
from units.biogas.feed import BiogasFeed
from units.biogas.flare import Flare
from units.biogas.holder import GasHolder
from units.dryers.batch_trials import DryingCurves
from units.dryers.belt.dryer import BeltDryer
from units.dryers.belt.extrudate import dry_extrudate
from units.dryers.contact import ContactDryer
from units.dryers.convective import ConvectiveDryer
from units.dryers.drum.batch import dry_drum_charge
from units.dryers.drum.dryer import DrumDryer
from units.dryers.drum.fit import fit_drum_correlation
from units.dryers.paddle.dryer import PaddleDryer
from units.dryers.solar.hall import SolarHall
from units.framework.declarations import Choice, OneOf, Output, Parameter, Plausible, Valid, derived
from units.framework.equipment import Equipment, Footprint
from units.framework.notice import Notice
from units.framework.ports import Inlet, Outlet
from units.framework.trace_routes import TraceRoutes
from units.framework.unit import Series, State, Stock, Unit
from units.gas.condenser import Condenser
from units.gas.fan import Fan
from units.gas.scrubber import Scrubber
from units.gas.vapour_compressor import VapourCompressor
from units.heat.combustion.boiler import Boiler
from units.heat.combustion.burner import Burner
from units.heat.combustion.incinerator import Incinerator, autothermal_dryness
from units.heat.electric_boiler import ElectricBoiler
from units.heat.heat_exchanger import HeatExchanger
from units.heat.heat_pump import HeatPump
from units.heat.heaters import Cooler, Heater
from units.heat.rejection import HeatRejection
from units.heat.sink import HeatSink
from units.heat.sources import HeatRecovery, HeatSource
from units.piping.feeds import AirFeed, SludgeFeed, SteamFeed, WaterFeed
from units.piping.junctions import Mixer, Splitter
from units.piping.pump import Pump
from units.solids.back_mixer import BackMixer
from units.solids.dewatering import Dewatering, Thickener
from units.solids.separators import ComponentSplitter, Screen
from units.solids.silo import Silo

__all__ = [
    "AirFeed",
    "BackMixer",
    "BeltDryer",
    "BiogasFeed",
    "Boiler",
    "Burner",
    "Choice",
    "ComponentSplitter",
    "Condenser",
    "ContactDryer",
    "ConvectiveDryer",
    "Cooler",
    "Dewatering",
    "Digester",
    "DrumDryer",
    "DryingCurves",
    "ElectricBoiler",
    "Engine",
    "Equipment",
    "Fan",
    "Flare",
    "Footprint",
    "GasHolder",
    "HeatExchanger",
    "HeatPump",
    "HeatRecovery",
    "HeatRejection",
    "HeatSink",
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
    "Plausible",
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
    "Stock",
    "Thickener",
    "TraceRoutes",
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
