"""The window's side of light and dark."""

from PySide6.QtGui import QGuiApplication

from perianiso_gui.scene.theme import DARK, LIGHT, Theme

# Text and background of a notice, on a light and on a dark window.
_NOTICES = {
    "good": (("#14532d", "#dcf5e3"), ("#bbf0cb", "#1c3a28")),
    "warning": (("#663c00", "#ffe9b8"), ("#ffdf9e", "#4d3a10")),
    "error": (("#8f1420", "#fde2e2"), ("#ffc4c4", "#532226")),
    "neutral": (("#3b4048", "#e4e7eb"), ("#d0d4da", "#3a3e45")),
}


def current_theme() -> Theme:
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def notice_colors(level: str) -> tuple[str, str]:
    """Text and background for "good", "warning", "error" or "neutral"."""
    return _NOTICES[level][current_theme() is DARK]
