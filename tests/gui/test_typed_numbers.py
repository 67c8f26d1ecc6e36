"""No field takes 90,000 for 90."""

import pytest
from PySide6.QtWidgets import QLabel

from perianiso_gui import InputError
from perianiso_gui.gui.material.constants_dialog import ConstantsDialog
from perianiso_gui.gui.parts.fields import NumberField
from perianiso_gui.gui.studies.options import NumbersField
from tests.gui.driving import opened, settle, type_in_cell, type_into

QUESTION = "'200,000' 200000 or 200?"


def asks(window):
    return any(
        QUESTION in label.text() and label.isVisible() for label in window.findChildren(QLabel)
    )


def test_every_field_of_the_window_and_its_dialogs_asks(qtbot, window):
    window.pages.setCurrentWidget(window.body)
    opened(qtbot, window, "symmetry")
    ConstantsDialog(window, window.session.setup.material, window.session.units)
    fields = window.findChildren(NumberField) + window.findChildren(NumbersField)
    assert len(fields) > 50
    for field in fields:
        field.setText("200,000")
        with pytest.raises(InputError, match=QUESTION):
            field.value()


def test_the_question_stands_in_place_of_a_verdict(qtbot, window):
    type_in_cell(window.material.matrix, 0, 0, "200,000")
    assert settle(qtbot, window) is None and asks(window)
    type_in_cell(window.material.matrix, 0, 0, "200,5")
    assert settle(qtbot, window).target[0, 0] == 200.5 and not asks(window)
    window.pages.setCurrentWidget(window.simulation)
    type_into(window.simulation.form.fracture_energy, "200,000")
    assert asks(window) and window.session.simulation.fracture_energy is None
