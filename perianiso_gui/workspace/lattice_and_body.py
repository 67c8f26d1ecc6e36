"""A project has a lattice and may have a body. The figures of one are not those of the other."""

from dataclasses import replace
from typing import NamedTuple

from perianiso_gui.body.result import BodyCalibration
from perianiso_gui.calibration.setup import Setup
from perianiso_gui.report.numbers import short
from perianiso_gui.report.sizes import length_text
from perianiso_gui.workspace.plan.plan import for_a_body
from perianiso_gui.workspace.project import Project


class Mismatch(NamedTuple):
    text: str
    #: With the body's spacing and horizon, if those are known.
    like_the_body: Setup | None


def lattice_text(project: Project) -> str:
    """What one neighborhood stands for."""
    lattice = project.setup.lattice
    if lattice.bond_list is not None:
        return "the listed bonds of one particle"
    spacings = dict.fromkeys(lattice.spacings[: lattice.dimension])
    sizes = " × ".join(length_text(spacing, project.units) for spacing in spacings)
    return f"an endless lattice of spacing {sizes}"


def mismatch(project: Project, body: BodyCalibration | None) -> Mismatch | None:
    """None if there is no body, or if the lattice is like it."""
    opening = f"These figures are for {lattice_text(project)}, and not for the body"
    if body is None:
        return None if project.body is None else Mismatch(f"{opening}.", None)
    plain, lattice = for_a_body(project.setup), project.setup.lattice
    spacing, horizon = (float(f"{size:.10g}") for size in (body.spacing, body.horizon))
    like = replace(plain.lattice, spacing=spacing, horizon=horizon)
    like = replace(like, semi_axes=lattice.semi_axes, thickness=body.thickness or lattice.thickness)
    if like == lattice:
        return None
    text = (
        f"{opening}, which has a spacing of {length_text(spacing, project.units)} and a horizon "
        f"of {short(horizon, 4)} spacings."
    )
    return Mismatch(text, replace(project.setup, lattice=like))
