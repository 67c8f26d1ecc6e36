"""Voigt matrices in the order 11, 22, 33, 23, 31, 12, or 11, 22, 12 in a plane."""

from itertools import permutations

import numpy as np

from perianiso_gui.types import Floats

#: The tensor indices of each row, by the size of the matrix.
INDEX_PAIRS = {
    6: ((0, 0), (1, 1), (2, 2), (1, 2), (2, 0), (0, 1)),
    3: ((0, 0), (1, 1), (0, 1)),
}
#: The rows of a 6×6 that lie in the plane of e1 and e2.
IN_PLANE = (0, 1, 5)


def row_numbers(size: int) -> tuple[int, ...]:
    """The Voigt number of each row, as in C16."""
    return (1, 2, 3, 4, 5, 6) if size == 6 else (1, 2, 6)


def kelvin_weights(size: int) -> Floats:
    """The factors that turn a Voigt stiffness into a Kelvin one, entry by entry."""
    weights = np.array([1.0 if i == j else np.sqrt(2) for i, j in INDEX_PAIRS[size]])
    return np.outer(weights, weights)


def to_kelvin(matrix: Floats) -> Floats:
    return matrix * kelvin_weights(len(matrix))


def tensor_norm(matrix: Floats) -> float:
    """The Frobenius norm over all components of the tensor, in which fits are judged."""
    return float(np.linalg.norm(to_kelvin(matrix)))


def to_tensor(matrix: Floats) -> Floats:
    dimension = 3 if len(matrix) == 6 else 2
    row = np.empty((dimension, dimension), dtype=np.intp)
    for number, (i, j) in enumerate(INDEX_PAIRS[len(matrix)]):
        row[i, j] = row[j, i] = number
    return matrix[row[:, :, None, None], row[None, None, :, :]]


def from_tensor(tensor: Floats) -> Floats:
    i, j = np.array(INDEX_PAIRS[6 if len(tensor) == 3 else 3]).T
    matrix: Floats = tensor[i[:, None], j[:, None], i[None, :], j[None, :]]
    return matrix


def rotated(matrix: Floats, rotation: Floats) -> Floats:
    """The stiffness of the same body after it has been turned by `rotation`."""
    tensor = to_tensor(matrix)
    for _ in range(4):
        tensor = np.tensordot(tensor, rotation, axes=(0, 1))
    turned = from_tensor(tensor)
    return (turned + turned.T) / 2


def cauchy_part(matrix: Floats) -> Floats:
    """The nearest stiffness that obeys Cauchy's relations: the mean over all index orders."""
    tensor = to_tensor(matrix)
    return from_tensor(np.mean([tensor.transpose(p) for p in permutations(range(4))], axis=0))


def percent_off(matrix: Floats, target: Floats) -> float:
    return 100 * tensor_norm(matrix - target) / tensor_norm(target)
