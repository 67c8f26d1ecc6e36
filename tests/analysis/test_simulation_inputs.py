import json
import math
from dataclasses import asdict

import pytest

from perianiso_gui import InputError
from perianiso_gui.analysis.simulation_inputs import SimulationInputs, unit_vector


def test_inputs_survive_json():
    inputs = SimulationInputs(2330, 3.5, (1, 1, 0), (0, 0, 2))
    assert SimulationInputs(**json.loads(json.dumps(asdict(inputs)))) == inputs


@pytest.mark.parametrize("field", ["density", "fracture_energy"])
@pytest.mark.parametrize("value", [0, -1, math.nan, math.inf, "7", True, 1e200, 10**400])
def test_bad_numbers_name_their_field(field, value):
    with pytest.raises(InputError) as refusal:
        SimulationInputs(**{field: value})
    assert refusal.value.field == field


@pytest.mark.parametrize("value", [(0, 0, 0), (1, 0), (1, math.nan, 0), "100", None, [[1], 0, 0]])
def test_bad_directions_are_refused(value):
    with pytest.raises(InputError, match="crack normal must be three"):
        SimulationInputs(crack_normal=value)


@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_a_direction_may_have_any_length(scale):
    assert unit_vector((3 * scale, 4 * scale, 0), 2, "") == pytest.approx([0.6, 0.8, 0])
