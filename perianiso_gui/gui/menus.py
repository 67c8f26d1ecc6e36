"""The menu bar, built from the lists of actions that it is handed."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QMenu, QMenuBar


class Action(NamedTuple):
    title: str
    #: Shortcuts, with spaces between them.
    keys: str
    tip: str
    run: Callable[[], object]
    #: Asked at each `Menus.refresh`, so that the shortcut follows too.
    enabled: Callable[[], bool] | None = None
    #: Asked when its menu opens.
    visible: Callable[[], bool] | None = None
    #: A button elsewhere in the window that does the same.
    button: QAbstractButton | None = None


class Listing(NamedTuple):
    """A submenu whose actions are listed anew whenever the menu around it opens."""

    title: str
    actions: Callable[[], Sequence[Action]]


class Menu(NamedTuple):
    title: str
    entries: Sequence["Action | Listing | Menu | None"]


SEPARATOR = None


class Menus(QObject):
    def __init__(self, bar: QMenuBar, menus: Iterable[Menu]) -> None:
        super().__init__(bar)
        #: Every menu and submenu, by its title as it is read.
        self.titled: dict[str, QMenu] = {}
        self._conditions: list[tuple[QAction, Callable[[], bool]]] = []
        for menu in menus:
            self._add_menu(bar, menu)
        self.refresh()

    def refresh(self) -> None:
        for entry, enabled in self._conditions:
            entry.setEnabled(enabled())

    def _add_menu(self, parent: QMenuBar | QMenu, declared: Menu) -> QMenu:
        menu = self.titled[declared.title.replace("&", "")] = parent.addMenu(declared.title)
        menu.setToolTipsVisible(True)
        for entry in declared.entries:
            match entry:
                case Action():
                    self._add_action(menu, entry)
                case Menu():
                    self._add_menu(menu, entry)
                case Listing(title, actions):
                    submenu = self._add_menu(menu, Menu(title, ()))
                    menu.aboutToShow.connect(partial(self._list, submenu, actions))
                case None:
                    menu.addSeparator()
        return menu

    def _add_action(self, menu: QMenu, action: Action) -> None:
        entry = menu.addAction(action.title)
        entry.setShortcuts([QKeySequence(key) for key in action.keys.split()])
        entry.setToolTip(action.tip)
        entry.triggered.connect(lambda: action.run())
        if action.enabled is not None:
            self._conditions.append((entry, action.enabled))
        if (visible := action.visible) is not None:
            menu.aboutToShow.connect(lambda: entry.setVisible(visible()))
        if action.button is not None:
            action.button.setToolTip(action.tip)
            action.button.clicked.connect(entry.trigger)

    def _list(self, menu: QMenu, actions: Callable[[], Sequence[Action]]) -> None:
        menu.clear()
        for action in actions():
            self._add_action(menu, action)
        menu.setEnabled(not menu.isEmpty())
