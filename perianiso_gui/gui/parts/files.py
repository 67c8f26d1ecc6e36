"""File dialogs, and the folder and the files that were used last."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from perianiso_gui.workspace.user_folder import user_folder

_RECENT_FILES = 8


def settings() -> QSettings:
    return QSettings(str(user_folder() / "window.ini"), QSettings.Format.IniFormat)


def last_folder() -> Path:
    folder = Path(str(settings().value("last_folder", Path.home())))
    return folder if folder.is_dir() else Path.home()


def recent_files() -> list[Path]:
    """The newest first."""
    return [Path(line) for line in str(settings().value("recent", "")).splitlines()]


def remember_recent(path: Path) -> None:
    paths = list(dict.fromkeys([path.absolute(), *recent_files()]))[:_RECENT_FILES]
    settings().setValue("recent", "\n".join(map(str, paths)))


def ask_save_path(parent: QWidget, title: str, name: str, kind: str) -> Path | None:
    """`name` is the suggested file name; `kind` says what files with its suffix are."""
    suffix = Path(name).suffix
    safe = "".join(letter if letter.isalnum() or letter in "-_." else "_" for letter in name)
    dialog = QFileDialog(parent, title, str(last_folder()), f"{kind} (*{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(safe)
    return _ask(dialog)


def ask_open_path(parent: QWidget, title: str, filters: str = "All files (*)") -> Path | None:
    dialog = QFileDialog(parent, title, str(last_folder()), filters)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _ask(dialog)


def ask_folder(parent: QWidget, title: str) -> Path | None:
    dialog = QFileDialog(parent, title, str(last_folder()))
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    return _ask(dialog)


def _ask(dialog: QFileDialog) -> Path | None:
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if chosen is not None:
        settings().setValue("last_folder", str(chosen if chosen.is_dir() else chosen.parent))
    return chosen
