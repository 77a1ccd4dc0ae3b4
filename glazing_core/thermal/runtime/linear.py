"""Small linear systems over the nodes from FIRST_FACE up to `end`. Their diagonals dominate, so none needs pivots."""

from .stack import FIRST_FACE, Nodes


def factorise(matrix: list[list[float]], end: int) -> None:
    """In place, as L·U, with the reciprocal of U's diagonal."""
    for k in range(FIRST_FACE, end):
        matrix[k][k] = 1 / matrix[k][k]
        for i in range(k + 1, end):
            if matrix[i][k]:
                factor = matrix[i][k] = matrix[i][k] * matrix[k][k]
                for j in range(k + 1, end):
                    matrix[i][j] -= factor * matrix[k][j]


def solve(factors: list[list[float]], end: int, values: Nodes) -> None:
    """In place."""
    for i in range(FIRST_FACE, end):
        total = values[i]
        for j in range(FIRST_FACE, i):
            total -= factors[i][j] * values[j]
        values[i] = total
    for i in range(end - 1, FIRST_FACE - 1, -1):
        total = values[i]
        for j in range(end - 1, i, -1):
            total -= factors[i][j] * values[j]
        values[i] = total * factors[i][i]
