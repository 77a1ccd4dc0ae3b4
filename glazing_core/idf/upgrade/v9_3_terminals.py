"""AirTerminal:SingleDuct:Uncontrolled had one node. Its successor has two, and sits in an air distribution unit."""

from ..document import folded
from .draft import Draft, Fields, Item, column, word
from .layout import Value

UNCONTROLLED = "AirTerminal:SingleDuct:Uncontrolled"
_SUCCESSOR = "AirTerminal:SingleDuct:ConstantVolume:NoReheat"
_UNIT = "ZoneHVAC:AirDistributionUnit"
_NETWORK = "AirflowNetwork:Distribution"
_NEGLIGIBLE_DUCT: Fields = {
    "duct_length": 1e-4,
    "coefficient_for_local_dynamic_loss_due_to_fitting": 0,
    "heat_transmittance_coefficient_u_factor_for_duct_wall_construction": 1e-7,
    "overall_moisture_transmittance_coefficient_from_air_to_air": 1e-7,
}


def _inlet(name: Value) -> str:
    return f"{name} ATInlet"


def _copy(draft: Draft, item: Item, name: str, changes: Fields) -> str:
    fields = {key: value for key, value in item.fields.items() if key != "name"}
    return draft.add(item, item.kind, name, fields | changes)


def _replace(draft: Draft, terminal: Item) -> None:
    outlet = terminal.take("zone_supply_air_node_name")
    sizing = "design_specification_air_terminal_sizing_object_name"
    unit = {
        "air_distribution_unit_outlet_node_name": outlet,
        "air_terminal_object_type": _SUCCESSOR,
        "air_terminal_name": terminal.name,
        sizing: terminal.take(sizing),
    }
    draft.add(terminal, _UNIT, f"{terminal.name} ADU", unit)
    terminal.fields |= {"air_inlet_node_name": _inlet(outlet), "air_outlet_node_name": outlet}
    draft.recast(terminal, _SUCCESSOR)


def replace_terminals(draft: Draft) -> None:
    """What fed a zone's node now feeds the terminal's inlet."""
    for terminal in draft.all(UNCONTROLLED):
        _replace(draft, terminal)
    units = [unit for unit in draft.all(_UNIT) if unit.is_added]
    outlets = {unit.word("air_distribution_unit_outlet_node_name") for unit in units}
    unit_names = {unit.word("air_terminal_name"): unit.name for unit in units}
    for item in draft.all("AirLoopHVAC", "AirLoopHVAC:ZoneSplitter", "AirLoopHVAC:SupplyPlenum"):
        for holder, key in item.cells():
            if key in ("outlet_node_name", "demand_side_inlet_node_names"):
                holder[key] = _upstream(draft, holder[key], outlets)
    for equipment in draft.all("ZoneHVAC:EquipmentList"):
        for group in equipment.groups:
            if word(group, "zone_equipment_object_type") == UNCONTROLLED.lower():
                name = group.get("zone_equipment_name", "")
                group["zone_equipment_object_type"] = _UNIT
                group["zone_equipment_name"] = unit_names.get(folded(str(name)), name)
    for node in draft.all(f"{_NETWORK}:Node"):
        if node.word("component_name_or_node_name") in outlets:
            _extend_network(draft, node)


def _upstream(draft: Draft, name: Value, outlets: set[str]) -> Value:
    """A list of nodes is copied, because the zone may name it too."""
    if folded(str(name)) in outlets:
        return _inlet(name)
    listed = draft.find(name, "NodeList")
    nodes = [group.get("node_name", "") for group in listed.groups] if listed else []
    fed = [_inlet(node) if folded(str(node)) in outlets else node for node in nodes]
    return (
        draft.add(listed, "NodeList", _inlet(name), {}, column("node_name", fed)) if listed and fed != nodes else name
    )


def _extend_network(draft: Draft, node: Item) -> None:
    """The airflow network gets the new node too, joined to the old one by a duct too short to matter."""
    inlet = _copy(draft, node, _inlet(node.name), {(key := "component_name_or_node_name"): _inlet(node.value(key))})
    for link in draft.all(f"{_NETWORK}:Linkage"):
        if link.word("node_2_name") == node.word("name"):
            joint: Fields = {"node_1_name": inlet}
            if duct := draft.find(link.value("component_name"), f"{_NETWORK}:Component:Duct"):
                joint["component_name"] = _copy(draft, duct, f"{_inlet(link.name)} Duct", _NEGLIGIBLE_DUCT)
            else:
                draft.note(link, "its component is used twice, to reach the new inlet node of an air terminal.")
            _copy(draft, link, _inlet(link.name), joint)
            link.fields["node_2_name"] = inlet
