"""The three kinds of table of 9.1, each as a Table:Lookup with its independent variables."""

from itertools import product
from math import prod

from ...errors import InputError
from ...formats.text import number
from .draft import Draft, Fields, Item, column

Points = dict[tuple[float, ...], float]  # the output at each place

_METHODS = {  # of interpolation and of extrapolation
    "linearinterpolationoftable": ("Linear", "Constant"),
    "lagrangeinterpolationlinearextrapolation": ("Cubic", "Linear"),
    "evaluatecurvetolimits": ("Cubic", "Constant"),
}
_MATRIX_HEAD = (
    "number_of_values_for_independent_variable_x1",
    "field_1_determined_by_the_number_of_independent_variables",
    "field_2_determined_by_the_number_of_independent_variables",
)


def _numbers(table: Item, *head: str) -> list[float]:
    if table.has("external_file_name"):
        raise InputError("its values are in another file, whose format changed in 9.2. Put them into the object.")
    values = [*map(table.value, head), *(group.get(key, "") for group in table.groups for key in table.layout.group)]
    return [number(value, "a value of the table") for value in values if value != ""]


def _become_lookup(draft: Draft, table: Item, axes: list[str], points: Points) -> None:
    grid = [sorted({place[i] for place in points}) for i in range(len(axes))]
    if not points or len(points) != prod(map(len, grid)):
        raise InputError("from 9.2 a table needs a value for each combination of its inputs. Add the missing ones.")
    method = table.word("interpolation_method")
    if method not in _METHODS:
        raise InputError(f"interpolation_method is '{table.value('interpolation_method')}'. Choose a valid one.")
    if _METHODS[method][0] == "Cubic":
        draft.note(table, "values between the points now come from a cubic spline, not from a polynomial.")
    variables = []
    for count, (axis, values) in enumerate(zip(axes, grid, strict=True), start=1):
        fields: Fields = {
            "interpolation_method": _METHODS[method][0],
            "extrapolation_method": _METHODS[method][1],
            "minimum_value": table.value(f"minimum_value_of_{axis}"),
            "maximum_value": table.value(f"maximum_value_of_{axis}"),
            "unit_type": table.fields.get(f"input_unit_type_for_{axis}", ""),
        }
        name = f"{table.name}_IndependentVariable{count}"
        variables.append(draft.add(table, "Table:IndependentVariable", name, fields, column("value", values)))
    listed = column("independent_variable_name", variables)
    lookup: Fields = {
        "independent_variable_list_name": draft.add(
            table, "Table:IndependentVariableList", f"{table.name}_IndependentVariableList", {}, listed
        ),
        "normalization_method": "DivisorOnly" if table.has("normalization_reference") else "",
        "normalization_divisor": table.value("normalization_reference"),
        "minimum_output": table.value("minimum_table_output"),
        "maximum_output": table.value("maximum_table_output"),
        "output_unit_type": table.fields.get("output_unit_type", ""),
    }
    draft.remove(table)
    draft.add(table, "Table:Lookup", table.name, lookup, column("output_value", [points[x] for x in product(*grid)]))


def list_of_points(draft: Draft, table: Item) -> None:
    """Each group is x, or x and y, and then the output."""
    values, size = _numbers(table), len(table.layout.group)
    rows = [values[i : i + size] for i in range(0, len(values) - size + 1, size)]
    _become_lookup(draft, table, ["x", "y"][: size - 1], {tuple(row[:-1]): row[-1] for row in rows})


def matrices(draft: Draft, table: Item) -> None:
    """The axes' lengths, then their values, then for each place on the later axes that place and a matrix."""
    values = _numbers(table, *_MATRIX_HEAD)

    def take(count: int) -> list[float]:
        if not 0 <= count <= len(values):
            raise InputError("it has fewer values than its counts announce. Add the missing ones.")
        taken, values[:count] = values[:count], []
        return taken

    sizes = take(max(1, int(table.number("number_of_independent_variables"))))
    grid = [sorted(take(int(size))) for size in sizes]
    sides = [sorted(axis, reverse=table.word(f"x{i}_sort_order") == "descending") for i, axis in enumerate(grid[:2], 1)]
    matrix = [place[::-1] for place in product(*reversed(sides))]  # x1 runs fastest
    points: Points = {}
    for _ in range(prod(map(len, grid[2:]))):
        later = take(len(grid[2:]))
        points |= {(*place, *later): output for place, output in zip(matrix, take(len(matrix)), strict=True)}
    _become_lookup(draft, table, [f"x{i + 1}" for i in range(len(grid))], points)
