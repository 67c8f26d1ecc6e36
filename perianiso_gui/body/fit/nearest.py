"""The nearest fit to Young's modulus, for particles whose bonds cannot reach it.

This is `calibration.young.nearest_problem` for many particles at once. A stiffness of bonds is
a row of moments, as in `Targets.aims`.
"""

from collections.abc import Callable

import numpy as np

from perianiso_gui.body.fit.targets import kelvin_entries, trace_products
from perianiso_gui.calibration.young import damping
from perianiso_gui.types import Floats, Ints

#: Fits these rows, each to its own aim and in its own metric: their duals and their moments.
Fit = Callable[[Ints, Floats, Floats], tuple[Floats, Floats]]

_STEPS = 60
_SETTLED = 1e-4
#: Bonds that all but miss some strain have no least: the objective is infinite there.
_SINGULAR = 1e-6


def refit(aims: Floats, size: int, fit: Fit, duals: Floats, reached: Floats) -> None:
    """Minimise tr(S B) − log det B for each row. One that has no least keeps the fit it has."""
    basis = kelvin_entries(size)
    # An aim has the material's Young's modulus, so to bonds its inverse is the compliance.
    compliance = _ratios(aims, basis).trace(axis1=2, axis2=3)
    rows, b = np.arange(len(aims)), aims
    for _ in range(_STEPS):
        values = np.linalg.eigvalsh(np.tensordot(b, basis, 1))
        definite = values[:, 0] > _SINGULAR * values[:, -1]
        rows, b = rows[definite], b[definite]
        if not len(rows):
            return
        ratios = _ratios(b, basis)
        hessian = trace_products(ratios)
        inverse = np.linalg.inv(hessian)
        descent = ratios.trace(axis1=2, axis2=3) - compliance[rows]
        aim = b + np.einsum("npq,nq->np", inverse, descent)
        dual, moments = fit(rows, aim, np.stack([hessian / size, inverse * size], axis=1))
        step = moments - b
        decrement = np.sqrt(np.abs(np.einsum("np,npq,nq->n", step, hessian, step)))
        done = decrement < _SETTLED
        duals[rows[done]], reached[rows[done]] = dual[done], moments[done]
        going = ~done & np.isfinite(decrement)
        rows, b = rows[going], b[going] + damping(decrement[going, None]) * step[going]


def _ratios(b: Floats, basis: Floats) -> Floats:
    """B⁻¹ times each matrix of the basis."""
    ratios: Floats = np.linalg.inv(np.tensordot(b, basis, 1))[:, None] @ basis
    return ratios
