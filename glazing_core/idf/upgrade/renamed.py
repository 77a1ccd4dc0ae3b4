"""Old and new names, by the version that brought them. A `*` stands for any text; the first row that fits counts.

The facts are those of EnergyPlus's "Report Variables" files and, where these miss a name, of its source.
"""

from ..document import Version

# A meter's resource, such as the Gas of Heating:Gas, or its end use.
METER_PARTS: dict[Version, dict[str, str]] = {
    (9, 4): {"Gas": "NaturalGas", "Electric": "Electricity", "FuelOil#*": "FuelOilNo*"},
    (22, 1): {"*ElectricEmissions": "*ElectricityEmissions"},
    (23, 2): {"DistrictHeating": "DistrictHeatingWater", "Steam": "DistrictHeatingSteam"},
}

VARIABLES: dict[Version, dict[str, str]] = {
    (9, 3): {"Water to Water Heat Pump *": "Heat Pump *"},
    (9, 4): {
        "Generator Produced Electric Power": "Generator Produced AC Electricity Rate",
        "Generator Produced Electric Energy": "Generator Produced AC Electricity Energy",
        "Refrigeration Zone Air Chiller Fan Electric Energy": "Refrigeration Zone Air Chiller Fan Electric Energy",
        "* Electric Demand Power": "* Electricity Demand Rate",
        "* Electric Loss Power": "* Electricity Loss Rate",
        "* Electric Loss *": "* Electricity Loss *",
        "* Electric Power*": "* Electricity Rate*",
        "* Electric Rate": "* Electricity Rate",
        "* Electric Energy*": "* Electricity Energy*",
        "Environmental Impact Natural Gas *": "Environmental Impact NaturalGas *",
        "Humidifier Gas Use Rate": "Humidifier NaturalGas Rate",
        "Humidifier Gas Use Energy": "Humidifier NaturalGas Energy",
        "Humidifier Gas Use Thermal Efficiency": "Humidifier NaturalGas Use Thermal Efficiency",
        "* Gas Consumption*": "* NaturalGas Consumption*",
        "* Gas HHV Basis *": "* NaturalGas HHV Basis *",
        "* Gas Rate": "* NaturalGas Rate",
        "* Gas Energy": "* NaturalGas Energy",
        "* Gas Mass*": "* NaturalGas Mass*",
        "*FuelOil#*": "*FuelOilNo*",
        "*Fuel Oil #*": "*FuelOilNo*",
    },
    (9, 6): {
        "Unitary System Cycling Ratio": "Unitary System DX Coil Cycling Ratio",
        "Unitary System Compressor Speed Ratio": "Unitary System DX Coil Speed Ratio",
    },
    (22, 1): {"Environmental Impact OtherFuel* CO2 Water *": "Environmental Impact OtherFuel* Water *"},
    (23, 2): {
        "District Cooling Chilled Water Energy": "District Cooling Water Energy",
        "District Heating Hot Water Energy": "District Heating Water Energy",
        "District Cooling Chilled Water Rate": "District Cooling Water Rate",
        "District Heating Hot Water Rate": "District Heating Water Rate",
        **{
            f"District {service} {quantity}": f"District {service} Water {quantity}"
            for service in ("Cooling", "Heating")
            for quantity in ("Rate", "Inlet Temperature", "Outlet Temperature", "Mass Flow Rate")
        },
        "* DistrictHeating *": "* DistrictHeatingWater *",
        **{
            f"{user} Steam {quantity}": f"{user} DistrictHeatingSteam {quantity}"
            for user in ("Water Heater*", "*Other Equipment", "Exterior Equipment")
            for quantity in ("Rate", "Energy")
        },
    },
    (24, 2): {
        "Zone *Windows Total Transmitted *": "Enclosure *Windows Total Transmitted *",
        "Indoor Living Wall Energy Required *": "Indoor Living Wall Energy Rate Required *",
    },
    (25, 1): {
        "Zone Hybrid Unitary HVAC DehumidificationLoad to Humidistat Setpoint Heat Tansfer Energy": (
            "Zone Hybrid Unitary HVAC Dehumidification Load to Humidistat Setpoint Heat Transfer Energy"
        ),
        "Zone Hybrid Unitary HVAC Humidification Load to Humidistat Setpoint Heat Tansfer Energy": (
            "Zone Hybrid Unitary HVAC Humidification Load to Humidistat Setpoint Heat Transfer Energy"
        ),
        **{
            f"{flow} Air Change Rate": f"{flow} Current Density Air Change Rate"
            for flow in ("Infiltration", "Zone Infiltration", "Zone Ventilation")
        },
    },
    (25, 2): {
        "Zone Opaque Surface Inside Faces Total Conduction *": "Zone Opaque Surface Inside Faces Conduction *",
        "Heat Pump Fractioal Defrost Time": "Heat Pump Fractional Defrost Time",
        **{
            f"Chilled Water Thermal Storage {start} *": f"Chilled Water Thermal Storage Tank {start} *"
            for start in ("Final", "Use Side", "Source Side", "Temperature Node")
        },
    },
    (26, 2): {
        f"Refrigeration Zone Air Chiller {quantity}": f"Refrigeration Zone Air Chiller Coil {quantity}"
        for quantity in ("Sensible Heat Ratio", "Frost Accumulation Mass", "Defrost Electricity *")
    },
}

# An actuator's component type or control type, or an internal variable.
ACTUATORS: dict[Version, dict[str, str]] = {
    (9, 0): {"AirLoopHVAC:UnitarySystem": "UnitarySystem"},
    (9, 3): {
        "AirTerminal:SingleDuct:Uncontrolled*": "AirTerminal:SingleDuct:ConstantVolume:NoReheat*",
        "Plant Component HeatPump:WaterToWater:EIR:*": "Plant Component HeatPump:PlantLoop:EIR:*",
    },
    (9, 4): {
        "Electric Power Level": "Electricity Rate",
        "Electric Power": "Electricity Rate",
        "Gas Power Level": "NaturalGas Rate",
    },
    (23, 2): {"Plant Component DistrictHeating": "Plant Component DistrictHeating:Water"},
}
