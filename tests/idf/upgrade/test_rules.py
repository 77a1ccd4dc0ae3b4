"""Each case is an object before and after, as EnergyPlus's Transition rules give it by position."""

import pytest

from glazing_core.idf.upgrade import upgrade
from validation.model_difference import differences
from validation.upgraded_models import idf

from .samples import upgraded

DESICCANT = "HeatExchanger:Desiccant:BalancedFlow"
LIMITS = ", -100, 100" * 4
ZONES = """Zone, East; Zone, West;
    Wall:Exterior, E, Brick, east; Wall:Exterior, W, Brick, West; Daylighting:Controls, Light, West;"""
PLF = "0.833746, 0.166254, 0, 1, 0, 1"  # Cd = A (1 − exp(−1/A)) with A = 4 × 60 × 2.5 / 3600
FLOW_RATIOS = """Table:IndependentVariableList, effectiveness_IndependentVariableList, HxAirFlowRatio;
    Table:IndependentVariable, HxAirFlowRatio, Linear, Linear, 0, 10, , Dimensionless, , , , 0.75, 1;"""


def blanks(count):
    return ", " * count


# fmt: off
CASES = {
    "8.9 9.0 boiler": (
        "Boiler:HotWater, B, Coal, 9000, 0.8, LeavingBoiler, Curve, 82, 0.002;",
        "Boiler:HotWater, B, Coal, 9000, 0.8, LeavingBoiler, Curve, 0.002;"),
    "8.9 9.0 run period": (
        "RunPeriod, A, 2, 3, 4, 5, Tuesday, No, No, Yes, No, No, 1, Yes;"
        "RunPeriod, B, 2, 3, 4, 5, Tuesday, , , , , , , , 2012; RunPeriod, C, 1, 1, 1, 2, UseWeatherFile;"
        "RunPeriod:CustomRange, D, 1, 2, 2001, 3, 4, 2002, UseWeatherFile, No;",
        "RunPeriod, A, 2, 3, , 4, 5, , Tuesday, No, No, Yes, No, No; RunPeriod, B, 2, 3, 2012, 4, 5;"
        "RunPeriod, C, 1, 1, , 1, 2; RunPeriod, D, 1, 2, 2001, 3, 4, 2002, , No;"),
    "8.9 9.0 a year three times": (
        "RunPeriod, A, 1, 1, 12, 31, Tuesday, , , , , , 3;", "RunPeriod, A, 1, 1, 2013, 12, 31, 2015, Tuesday;"),
    "8.9 9.0 shading controls": (
        ZONES + """WindowProperty:ShadingControl, Sun, InteriorShade, Shaded, OnIfHighSolarOnWindow, , 200;
        WindowProperty:ShadingControl, Tint, SwitchableGlazing, Dark, MeetDaylightIlluminanceSetpoint;
        WindowProperty:ShadingControl, Spare, InteriorShade, Shaded, AlwaysOn;
        Window, A, Glass, E, sun, Frame; GlazedDoor, B, Glass, E, Sun; Window, C, Glass, W, Sun;
        FenestrationSurface:Detailed, D, Window, Glass, W, , 0.5, Tint, Frame, 2;""",
        ZONES + """Window, A, Glass, E, Frame; GlazedDoor, B, Glass, E; Window, C, Glass, W;
        FenestrationSurface:Detailed, D, Window, Glass, W, , 0.5, Frame, 2;
        WindowShadingControl, Sun-East, East, 1, InteriorShade, Shaded, OnIfHighSolarOnWindow, , 200,,,,,,,,, A, B;
        WindowShadingControl, Sun-West, West, 1, InteriorShade, Shaded, OnIfHighSolarOnWindow, , 200,,,,,,, Light,, C;
        WindowShadingControl, Tint-West, West, 2, SwitchableGlazing, Dark, MeetDaylightIlluminanceSetpoint,
            , , , , , , , , Light, Group, D;"""),
    "8.9 9.0 mixer and venetian blind": (
        "OutdoorAir:Mixer, M; AirflowNetwork:Distribution:Component:ReliefAirFlow, R, 0.1;"
        "WindowMaterial:ComplexShade, S, Venetian;",
        "OutdoorAir:Mixer, M; AirflowNetwork:Distribution:Component:ReliefAirFlow, R, M, 0.1;"
        "WindowMaterial:ComplexShade, S, VenetianHorizontal;"),
    "8.9 9.0 a year of 30 weeks": ("Schedule:Year, Y, " + ", W, 1, 2, 3, 4" * 30 + ";",) * 2,
    "9.0 9.1 hybrid model and equipment list": (
        "HybridModel:Zone, H, Z, Yes, No, T, 1, 2, 3, 4; ZoneHVAC:EquipmentList, L, , A, a, 1, 2, B, b, 2, 1;",
        f"HybridModel:Zone, H, Z, Yes, No, No, T, {blanks(10)} 1, 2, 3, 4;"
        "ZoneHVAC:EquipmentList, L, , A, a, 1, 2, , , B, b, 2, 1;"),
    "9.0 9.1 a boiler's blank flow was 0": ("Boiler:HotWater, B;", f"Boiler:HotWater, B, {blanks(5)} 0;"),
    "9.1 9.2 fractions": (
        "ZoneHVAC:EquipmentList, L, , A, a, 1, 1, , 0.4;",
        "ZoneHVAC:EquipmentList, L, , A, a, 1, 1, , L HeatingFrac1;"
        "Schedule:Constant, L HeatingFrac1, ZoneEqList ScheduleTypeLimits, 0.4;"
        "ScheduleTypeLimits, ZoneEqList ScheduleTypeLimits, 0, 1, Continuous;"),
    "9.1 9.2 small changes": (
        "RunPeriod, , 1, 1; RunPeriod, runperiod 1, 2, 2; RunPeriod, , 3, 3; Foundation:Kiva, K, Foam;"
        "Schedule:File, S, , f, 1, 0, 8760, Fixed;"
        "ThermalStorage:Ice:Detailed, I,,,,, QuadraticLinear, D, CubicLinear, C;",
        "RunPeriod, RUNPERIOD 2, 1, 1; RunPeriod, runperiod 1, 2, 2; RunPeriod, RUNPERIOD 3, 3, 3;"
        "Foundation:Kiva, K, , Foam; Schedule:File, S, , f, 1, 0, 8760, Space;"
        "ThermalStorage:Ice:Detailed, I,,,,, FractionDischargedLMTD, D, LMTDMassFlow, C;"),
    "9.1 9.2 table of two variables": (
        "Table:TwoIndependentVariables, T, , LinearInterpolationOfTable, 1, 2, 10, 20, 0, 9, , Temperature, , 4, ,"
        "2, 20, 8,  1, 10, 5,  2, 10, 7,  1, 20, 6;",
        "Table:Lookup, T, T_IndependentVariableList, DivisorOnly, 4, 0, 9, , , , , 5, 6, 7, 8;"
        "Table:IndependentVariableList, T_IndependentVariableList, T_IndependentVariable1, T_IndependentVariable2;"
        "Table:IndependentVariable, T_IndependentVariable1, Linear, Constant, 1, 2, , , , , , 1, 2;"
        "Table:IndependentVariable, T_IndependentVariable2, Linear, Constant, 10, 20, , Temperature, , , , 10, 20;"),
    "9.1 9.2 table of three variables": (  # each output spells its x1, x2 and x3
        f"Table:MultiVariableLookup, T, , , , , , Ascending, Descending, {blanks(22)} 3,  2, 2, 2,  1, 2,  3, 4,  5, 6,"
        "5,  145, 245, 135, 235,  6,  146, 246, 136, 236;",
        "Table:Lookup, T, T_IndependentVariableList, , , , , , , , , 135, 136, 145, 146, 235, 236, 245, 246;"
        "Table:IndependentVariableList, T_IndependentVariableList"
        + "".join(f", T_IndependentVariable{n}" for n in (1, 2, 3)) + ";"
        + "".join(f"Table:IndependentVariable, T_IndependentVariable{n}, Cubic, Linear,,,,,,,, {2 * n - 1}, {2 * n};"
                  for n in (1, 2, 3))),
    "9.2 9.3 uncontrolled terminal": (
        """AirTerminal:SingleDuct:Uncontrolled, T, On, N, 0.5, Air, , Sizing; NodeList, In, Other, N;
        AirLoopHVAC:ZoneSplitter, S, Supply, Other, n; AirLoopHVAC, Loop, , , , , , , , In;
        ZoneHVAC:EquipmentList, L, , AirTerminal:SingleDuct:Uncontrolled, T, 1, 1;
        EnergyManagementSystem:Actuator, A, T, AirTerminal:SingleDuct:Uncontrolled, Mass Flow Rate;
        EnergyManagementSystem:InternalVariable, V, T, AirTerminal:SingleDuct:Uncontrolled Maximum Mass Flow Rate;
        AirflowNetwork:Distribution:Node, End, N; AirflowNetwork:Distribution:Linkage, K, Start, End, D, Attic;
        AirflowNetwork:Distribution:Component:Duct, D, 9, 0.3, 0.07, 0.001, 1, 2, 0.01, 5, 6;""",
        """AirTerminal:SingleDuct:ConstantVolume:NoReheat, T, On, N ATInlet, N, 0.5, Air;
        ZoneHVAC:AirDistributionUnit, T ADU, N, AirTerminal:SingleDuct:ConstantVolume:NoReheat, T, , , Sizing;
        NodeList, In, Other, N; NodeList, In ATInlet, Other, N ATInlet;
        AirLoopHVAC:ZoneSplitter, S, Supply, Other, N ATInlet; AirLoopHVAC, Loop, , , , , , , , In ATInlet;
        ZoneHVAC:EquipmentList, L, , ZoneHVAC:AirDistributionUnit, T ADU, 1, 1;
        EnergyManagementSystem:Actuator, A, T, AirTerminal:SingleDuct:ConstantVolume:NoReheat, Mass Flow Rate;
        EnergyManagementSystem:InternalVariable, V, T,
            AirTerminal:SingleDuct:ConstantVolume:NoReheat Maximum Mass Flow Rate;
        AirflowNetwork:Distribution:Node, End, N; AirflowNetwork:Distribution:Node, End ATInlet, N ATInlet;
        AirflowNetwork:Distribution:Linkage, K, Start, End ATInlet, D, Attic;
        AirflowNetwork:Distribution:Linkage, K ATInlet, End ATInlet, End, K ATInlet Duct, Attic;
        AirflowNetwork:Distribution:Component:Duct, D, 9, 0.3, 0.07, 0.001, 1, 2, 0.01, 5, 6;
        AirflowNetwork:Distribution:Component:Duct, K ATInlet Duct, 0.0001, 0.3, 0.07, 0.001, 0, 1e-7, 1e-7, 5, 6;"""),
    "9.2 9.3 synonyms": (
        "GlobalGeometryRules, ULC, CCW, WCS, Absolute, RelativeCoordinates; Boiler:HotWater, B, Fuel Oil #2;"
        "Coil:Heating:Fuel, C, , Gas; Output:Table:SummaryReports, ABUPS, No such report, AllSummary;",
        "GlobalGeometryRules, UpperLeftCorner, Counterclockwise, World, World, Relative;"
        "Boiler:HotWater, B, FuelOilNo2;"
        "Coil:Heating:Fuel, C, , NaturalGas;"
        "Output:Table:SummaryReports, AnnualBuildingUtilityPerformanceSummary, AllSummary;"),
    "9.2 9.3 shadows and a function": (
        "ShadowCalculation, TimestepFrequency, 7, 900, , DetailedSkyDiffuseModeling, ImportedShading, Yes, No, Yes, G;"
        "EnergyManagementSystem:Program, P, SET cp = @CpAirFnWTdb w t;",
        "ShadowCalculation, Imported, Timestep, 7, 900, , , DetailedSkyDiffuseModeling, Yes, No, Yes, G;"
        "EnergyManagementSystem:Program, P, SET cp = @CpAirFnW w;"),
    "9.2 9.3 a renamed type where a branch names it": (
        "HeatPump:WaterToWater:EIR:Heating, H, a, b, c, d; Branch, B, , HeatPump:WaterToWater:EIR:Heating, H;",
        "HeatPump:PlantLoop:EIR:Heating, H, a, b, , c, d; Branch, B, , HeatPump:PlantLoop:EIR:Heating, H;"),
    "9.2 9.3 a blank keeps six days of warm-up": ("Building, B;", "Building, B, , , , , , , 6;"),
    "9.3 9.4 small changes": (
        "Output:DebuggingData, 1, 0; Output:Diagnostics, DisplayAllWarnings; Output:Diagnostics, , ReportDuringWarmup;"
        "PerformancePrecisionTradeoffs, , , Mode05;"
        "EnergyManagementSystem:Actuator, A, L, Lights, Electric Power Level;",
        "Output:DebuggingData, Yes, No; Output:Diagnostics, DisplayAllWarnings, ReportDuringWarmup;"
        "PerformancePrecisionTradeoffs, , , Mode06; EnergyManagementSystem:Actuator, A, L, Lights, Electricity Rate;"),
    "9.3 9.4 a fan's blank power was 0": ("Fan:SystemModel, F;", f"Fan:SystemModel, F, {blanks(9)} 0;"),
    "9.3 9.4 names that controls read": (
        "EnergyManagementSystem:Sensor, S, Fan, Fan Electric Power; UtilityCost:Tariff, T, Gas:Facility;"
        "DemandManagerAssignmentList, D, Heating:Gas; Meter:Custom, Own:Gas, Generic, , Boiler Gas Energy;"
        "Output:Meter, Own:Gas; Output:Table:Annual, A, , , Facility Total Electric Demand Power;",
        "EnergyManagementSystem:Sensor, S, Fan, Fan Electricity Rate; UtilityCost:Tariff, T, NaturalGas:Facility;"
        "DemandManagerAssignmentList, D, Heating:NaturalGas;"
        "Meter:Custom, Own:Gas, Generic, , Boiler NaturalGas Energy;"
        "Output:Meter, Own:Gas; Output:Table:Annual, A, , , Facility Total Electricity Demand Rate;"),
    "9.4 9.5 heated construction and air boundary": (
        "Construction:InternalSource, C, 1, 2, 1, 0.15, 0.5, Screed, Slab; ZoneAirMassFlowConservation, Yes;"
        "Construction:AirBoundary, A, InteriorWindow, IRTSurface, SimpleMixing, 2;",
        "Construction, C, Screed, Slab; ConstructionProperty:InternalHeatSource, C Heat Source, C, 1, 2, 1, 0.15, 0.5;"
        "ZoneAirMassFlowConservation, AdjustMixingOnly; Construction:AirBoundary, A, SimpleMixing, 2;"),
    "9.4 9.5 equation fit": (
        "HeatPump:WaterToWater:EquationFit:Heating, H, a, b, c, d, 1, 2, 3, 4, 11, 12, 13, 14, 15,"
        "21, 22, 23, 24, 25, 6;",
        "HeatPump:WaterToWater:EquationFit:Heating, H, a, b, c, d, 1, 2, 3, 4,"
        "H heating capacity, H heating compressor power, 6;"
        f"Curve:QuadLinear, H heating capacity, 11, 12, 13, 14, 15 {LIMITS};"
        f"Curve:QuadLinear, H heating compressor power, 21, 22, 23, 24, 25 {LIMITS};"),
    "9.4 9.5 radiant design": (
        "ZoneHVAC:LowTemperatureRadiant:VariableFlow, R, On, Z, Floor, ISOStandard, 0.012, 0.018, 90, 0.4;",
        "ZoneHVAC:LowTemperatureRadiant:VariableFlow, R, R Design Object, On, Z, Floor, 90;"
        "ZoneHVAC:LowTemperatureRadiant:VariableFlow:Design, R Design Object, ISOStandard, 0.012, 0.018, 0.4;"),
    "9.5 9.6 spaces and small changes": (
        "BuildingSurface:Detailed, S, Wall, C, Z, Outdoors, , , , , 1, 1, 2, 3; InternalMass, M, C, Z, 12;"
        "AirLoopHVAC:OutdoorAirSystem, O, a, b, c; AirflowNetwork:MultiZone:ReferenceCrackConditions, R;"
        "Controller:MechanicalVentilation, V, , , VentilationRateProcedure; PerformancePrecisionTradeoffs, , , Mode06;",
        "BuildingSurface:Detailed, S, Wall, C, Z, , Outdoors, , , , , 1, 1, 2, 3; InternalMass, M, C, Z, , 12;"
        "AirLoopHVAC:OutdoorAirSystem, O, a, b; AirflowNetwork:MultiZone:ReferenceCrackConditions, R, 20;"
        "Controller:MechanicalVentilation, V, , , Standard62.1VentilationRateProcedure;"
        "PerformancePrecisionTradeoffs, , , Mode07;"),
    "9.6 22.1 search paths and emissions": (
        "PythonPlugin:SearchPaths, P, No, No, here; Output:Meter, ElectricEmissions:CO2;",
        "PythonPlugin:SearchPaths, P, No, No, Yes, here; Output:Meter, ElectricityEmissions:CO2;"),
    "22.1 22.2 space, coil and fuel factors": (
        "Space, S, Z, 40, Office; Coil:Cooling:DX:SingleSpeed, C, , 1, 2, 3, 4, 700, In;"
        "FuelFactors, Coal, kg, 9, 1.05;",
        "Space, S, Z, , , 40, Office; Coil:Cooling:DX:SingleSpeed, C, , 1, 2, 3, 4, 700, , In;"
        "FuelFactors, Coal, 1.05;"),
    "22.1 22.2 a constant fan that cycled": (  # as OpenStudio's release notes for 3.5 describe it
        f"ZoneHVAC:PackagedTerminalAirConditioner, A, {blanks(11)} Fan:ConstantVolume, F;"
        "Fan:ConstantVolume, F, On, , 300, 1, , 1, In, Out, Use;",
        f"ZoneHVAC:PackagedTerminalAirConditioner, A, {blanks(11)} Fan:OnOff, F;"
        "Fan:OnOff, F, On, 0.7, 300, 1, 0.9, 1, In, Out, , , Use;"),
    "22.1 25.2 a blank lockout was No": (f"{DESICCANT}, X;", f"{DESICCANT}, X, {blanks(7)} No;"),
    "22.2 25.2 a blank lockout was Yes": (f"{DESICCANT}, X;", f"{DESICCANT}, X, {blanks(7)} Yes;"),
    "22.2 23.1 Kiva's depth": (
        f"Foundation:Kiva:Settings, {blanks(7)} ZeroFlux, Autocalculate;",
        f"Foundation:Kiva:Settings, {blanks(7)} ZeroFlux, 40;"),
    "23.1 23.2 district heating": (
        "DistrictHeating, D, a, b; Branch, B, , districtheating, D; PlantEquipmentList, L, DistrictHeating, D;"
        "OtherEquipment, O, Steam; Output:Meter, Heating:DistrictHeating; Output:Variable, *, District Heating Rate;",
        "DistrictHeating:Water, D, a, b; Branch, B, , DistrictHeating:Water, D;"
        "PlantEquipmentList, L, DistrictHeating:Water, D; OtherEquipment, O, DistrictHeatingSteam;"
        "Output:Meter, Heating:DistrictHeatingWater; Output:Variable, *, District Heating Water Rate;"),
    "23.1 23.2 cycling": (
        f"ZoneHVAC:WaterToAirHeatPump, P, {blanks(15)} Coil:Cooling:WaterToAirHeatPump:EquationFit, C, , , 0.02, 45, T;"
        f"Coil:Cooling:WaterToAirHeatPump:EquationFit, C, {blanks(15)} 1000, 1.5;",
        f"ZoneHVAC:WaterToAirHeatPump, P, {blanks(15)} Coil:Cooling:WaterToAirHeatPump:EquationFit, C, T;"
        f"Coil:Cooling:WaterToAirHeatPump:EquationFit, C, {blanks(15)} P-AutogeneratedPLFCurve, 1000, 1.5, 2.5, 60, 45;"
        f"Curve:Linear, P-AutogeneratedPLFCurve, {PLF};"),
    "23.1 23.2 a blank keeps its COP": (
        "HeatPump:PlantLoop:EIR:Cooling, H;", f"HeatPump:PlantLoop:EIR:Cooling, H, {blanks(9)} 7.5;"),
    "23.2 24.1 heat exchanger": (
        "HeatExchanger:AirToAir:SensibleAndLatent, X, , 1, 0.7, 0.6, 0.75, 0.6, 0.5, 0.4, 0.5, 0.4, In;",
        f"HeatExchanger:AirToAir:SensibleAndLatent, X, , 1, 0.7, 0.6, 0.5, 0.4, In, {blanks(11)} X_1; {FLOW_RATIOS}"
        "Table:Lookup, X_1, effectiveness_IndependentVariableList, DivisorOnly, 0.7, 0, 10, , , , , 0.75, 0.7;"),
    "23.2 24.1 idle flow": (
        f"ZoneHVAC:PackagedTerminalAirConditioner, A, {blanks(15)} Coil:Cooling:DX:VariableSpeed;"
        f"ZoneHVAC:PackagedTerminalAirConditioner, B, {blanks(15)} Coil:Cooling:DX:SingleSpeed;",
        f"ZoneHVAC:PackagedTerminalAirConditioner, A, {blanks(8)} Yes, {blanks(7)} Coil:Cooling:DX:VariableSpeed;"
        f"ZoneHVAC:PackagedTerminalAirConditioner, B, {blanks(8)} No, {blanks(7)} Coil:Cooling:DX:SingleSpeed;"),
    "24.1 24.2 fan of a VRF terminal": (
        f"ZoneHVAC:TerminalUnit:VariableRefrigerantFlow, T, {blanks(12)} Fan:VariableVolume, F;"
        "Fan:VariableVolume, F, On, 0.6, 500, 2, FixedFlowRate, , 0.5, 0.8, 1, 0.1, 0.2, 0.3, 0.4, , In, Out, Use;",
        f"ZoneHVAC:TerminalUnit:VariableRefrigerantFlow, T, {blanks(12)} Fan:SystemModel, F;"
        "Fan:SystemModel, F, On, In, Out, 2, Continuous, 0.25, 500, 0.8, 1, autosize, TotalEfficiencyAndPressure, , ,"
        "0.6, F_curve, , , , , Use; Curve:Quartic, F_curve, 0.1, 0.2, 0.3, 0.4, 0, 0, 1, 0, 5;"),
    "24.1 24.2 managers that share a name": (
        "SetpointManager:Scheduled, M; SetpointManager:MixedAir, m;",
        "SetpointManager:Scheduled, M 2; SetpointManager:MixedAir, m;"),
    "24.2 25.1 air changes": (
        "Output:Variable, *, Zone Infiltration Air Change Rate;"
        "Output:Variable, *, AFN Zone Infiltration Air Change Rate;",
        "Output:Variable, *, Zone Infiltration Current Density Air Change Rate;"
        "Output:Variable, *, AFN Zone Infiltration Air Change Rate;"),
    "25.1 25.2 coils and boreholes": (
        f"Coil:Heating:DX:VariableSpeed, C, In, Out; GroundHeatExchanger:System, G, {blanks(9)} Array;"
        f"AirLoopHVAC:UnitaryHeatPump:AirToAir:MultiSpeed, P, {blanks(10)} -8, Type;",
        f"Coil:Heating:DX:VariableSpeed, C, , In, Out; GroundHeatExchanger:System, G, {blanks(11)} Array;"
        f"AirLoopHVAC:UnitaryHeatPump:AirToAir:MultiSpeed, P, {blanks(11)} Type;"),
    "25.1 25.2 a baseboard that needs no sizing": (
        "ZoneHVAC:Baseboard:Convective:Water, B, , In, Out, , Autosize, , , 500, 0.001;",
        "ZoneHVAC:Baseboard:Convective:Water, B, , In, Out, , 0, , , 500, 0.001;"),
    "25.1 25.2 a water heater with no nodes": (
        "WaterHeater:Mixed, H; Branch, B, , WaterHeater:Mixed, H, In, Out;"
        "PlantEquipmentList, L, WaterHeater:Mixed, H;",
        "WaterHeater:Mixed, H; Branch, B, , Pipe:Adiabatic, H Pipe, In, Out; PlantEquipmentList, L;"
        "Pipe:Adiabatic, H Pipe, In, Out;"),
    "25.2 26.1 induction unit": (
        f"AirTerminal:SingleDuct:SeriesPIU:Reheat, U, {blanks(7)} Between, Mixer, Fan, Coil:Heating:Electric, C;"
        "Coil:Heating:Electric, C, , , , Between;",
        f"AirTerminal:SingleDuct:SeriesPIU:Reheat, U, {blanks(7)} Mixer, Fan, Coil:Heating:Electric, C;"
        "Coil:Heating:Electric, C, , , , Between;"),
    "26.1 26.2 space, humidistat and central heat pump": (
        "Space, S, Z, , , , Office, Tag; ZoneControl:Humidistat, H, Z, Low, High; CentralHeatPumpSystem, P, , In;",
        "Space, S, Z, , , , Office, , Tag; ZoneControl:Humidistat, H, Z, Low, High; CentralHeatPumpSystem, P, In;"),
}
# fmt: on
REVERSIBLE = ("district heating", "idle flow", "air changes", "induction unit", "central heat pump")


@pytest.mark.parametrize("case", CASES)
def test_step_follows_the_rule(case):
    (old, new, *_), (before, after) = case.split(), CASES[case]
    assert differences(upgraded(old, new, before), idf(new, after)) == []


@pytest.mark.parametrize("case", [case for case in CASES if case.endswith(REVERSIBLE)])
def test_step_can_be_taken_back(case):
    (old, new, *_), (before, after) = case.split(), CASES[case]
    assert differences(upgraded(new, old, after), idf(old, before)) == []


def test_heat_exchanger_with_no_curves_comes_down_with_a_constant_effectiveness():
    kind = "HeatExchanger:AirToAir:SensibleAndLatent"
    result = upgraded("24.1", "23.2", f"{kind}, X, , 1, 0.7, 0.6, 0.5, 0.4;")
    assert differences(result, idf("23.2", f"{kind}, X, , 1, 0.7, 0.6, 0.7, 0.6, 0.5, 0.4, 0.5, 0.4;")) == []


def test_shades_against_glare_keep_the_order_of_the_file():
    text = "WindowProperty:ShadingControl, G, InteriorShade, S, OnIfHighGlare; Window, B, C, E, G; Window, A, C, E, G;"
    control = upgraded("8.9", "9.0", ZONES + text).first("WindowShadingControl")
    assert [group["fenestration_surface_name"] for group in control.groups] == ["B", "A"]


def test_limits_of_the_user_are_not_taken_for_a_new_schedule():
    text = "ScheduleTypeLimits, ZoneEqList ScheduleTypeLimits, 5, 9; ZoneHVAC:EquipmentList, L, , A, a, 1, 1, 0.4;"
    result = upgraded("9.1", "9.2", text)
    limits = result.find(result.first("Schedule:Constant").text("schedule_type_limits_name"), "ScheduleTypeLimits")
    assert limits.number("upper_limit_value") == 1


def test_notes_count_the_objects_and_leave_out_plain_moves():
    text = "RunPeriod, A, 1, 1, 1, 2; RunPeriod, B, 2, 1, 2, 2, UseWeatherFile; InternalMass, M, C, Z, 12;"
    (note,) = upgrade(idf("8.9", text), (25, 2))[1]
    assert note.startswith("RunPeriod (2): weekdays no longer come from the weather file.")
