"""The edits that cure what is wrong with a body."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from perianiso_gui.calibration.matches import MATCHES
from perianiso_gui.errors import InputError
from perianiso_gui.workspace.project import Project
from perianiso_gui.workspace.solved_body import SolvedBody, plan_of


class BodyRemedy(NamedTuple):
    label: str
    #: By field of the project.
    changes: dict[str, Any]


def body_remedies(
    project: Project, solved: SolvedBody | None, problem: InputError | None
) -> list[BodyRemedy]:
    setup, remedies = project.setup, []
    if problem is not None and problem.field == "plane":
        planes = {"Use plane stress": "stress", "Use plane strain": "strain"}
        for label, plane in (
            {"Use three dimensions": None} if setup.lattice.plane else planes
        ).items():
            with suppress(InputError):
                lattice = replace(setup.lattice, plane=plane)
                remedies.append(BodyRemedy(label, {"setup": replace(setup, lattice=lattice)}))
    if solved is None:
        return remedies
    if solved.verdict.young_warning:
        for key in ("young", "exact"):
            remedies.append(BodyRemedy(MATCHES[key].title, {"setup": replace(setup, match=key)}))
    if wider := solved.verdict.working_horizon:
        plan = replace(plan_of(project), horizon=wider, horizon_length=None)
        remedies.append(BodyRemedy(f"Use a horizon of {wider:g} spacings", {"body": plan}))
    return remedies
