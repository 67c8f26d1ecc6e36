"""All tables and figures of the paper, written to a folder."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from perianiso_gui.analysis.studies.catalog import STUDIES, PaperCase, Study
from perianiso_gui.analysis.studies.summary import Summary
from perianiso_gui.calibration.calibrate import calibrate
from perianiso_gui.calibration.setup import Setup
from perianiso_gui.elasticity.presets import preset, presets
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.formats.atomic import make_folder
from perianiso_gui.formats.exports.bond_csv import write_bond_csv
from perianiso_gui.progress import Progress, silent
from perianiso_gui.scene.cut_scene import THREE_CUTS
from perianiso_gui.scene.neighborhood_scene import NeighborhoodScene
from perianiso_gui.scene.picture import off_screen, snapshot, write_png
from perianiso_gui.scene.studies.export import write_study_picture, write_table
from perianiso_gui.scene.theme import LIGHT
from perianiso_gui.types import PathLike
from perianiso_gui.workspace.view_settings import CUTS, ViewSettings

_THREE_VIEWS = (4080, 1720)  # halved when written

#: Writes files whose names begin with the given path, and yields each.
Step = Callable[[Path, UnitSystem], Iterator[Path]]


def write_paper(folder: PathLike, units: UnitSystem, progress: Progress = silent) -> list[Path]:
    steps: dict[str, Step] = {f"views-{key}": partial(_three_views, key) for key in presets()}
    for key, study in STUDIES.items():
        for name, case in study.paper.items():
            steps[f"{key}-{name}" if len(study.paper) > 1 else key] = partial(_study, study, case)
    out = make_folder(folder)
    written: list[Path] = []
    for done, (name, step) in enumerate(steps.items()):
        progress(done / len(steps), name)
        written += step(out / name, units)
    return written


def _three_views(key: str, stem: Path, units: UnitSystem) -> Iterator[Path]:
    calibration = calibrate(Setup(preset(key)), live=True)
    picture, table = stem.with_suffix(".png"), stem.with_suffix(".csv")
    with off_screen(_THREE_VIEWS, (1, len(THREE_CUTS)), pixel=3.6) as plotter:
        scene = NeighborhoodScene(plotter.renderers, LIGHT)
        scene.show(calibration, ViewSettings(cut="three"), units)
        scene.face_cut()
        for view, cut in zip(scene.views, THREE_CUTS, strict=True):
            view.caption.SetInput(f"{preset(key).name}: {CUTS[cut].title.lower()}")
        write_png(snapshot(plotter).reduce(2), picture)
    write_bond_csv(calibration, table, units)
    yield from (picture, table)


def _study(study: Study, case: PaperCase, stem: Path, units: UnitSystem) -> Iterator[Path]:
    report = study.run(case.setup, **case.values)
    write_study_picture(report, stem.with_suffix(".png"), units)
    yield stem.with_suffix(".png")
    table, data = report.table(), report.data()
    tables = {"": table} if data == table else {"": table, "-bonds": data}
    if isinstance(report, Summary):
        tables["-stiffness"] = report.stiffness_table()
    for ending, content in tables.items():
        path = stem.with_name(f"{stem.name}{ending}.csv")
        write_table(content, path, units)
        yield path
