import itertools

import numpy as np
import pytest

from perianiso_gui import InputError, Stiffness, preset
from perianiso_gui.elasticity import voigt
from perianiso_gui.elasticity.cauchy import imposed, relations
from perianiso_gui.elasticity.symmetry import FORMS, SYMMETRY_CLASSES, form_of, symmetry_of
from tests.reference import MATERIALS

# The paper's independent constants in general, less those under Cauchy's relations.
COUNTS = dict(zip(SYMMETRY_CLASSES, (6, 4, 3, 2, 2, 2, 1, 1), strict=True))


@pytest.mark.parametrize("form", FORMS, ids=lambda form: f"{form.name} {form.axis}")
def test_each_class_has_the_papers_count_of_relations(form):
    assert len(relations(form, np.eye(6))) == COUNTS[form.name]


def test_spinel():
    spinel = preset("spinel").stiffness
    (relation,) = relations(SYMMETRY_CLASSES["cubic"], spinel.matrix)
    assert (relation.text, relation.gap) == ("C12 = C44", 3)
    assert imposed(spinel).matrix[0, 1] == imposed(spinel).matrix[3, 3] == 143


@pytest.mark.parametrize("key", MATERIALS)
def test_imposing_keeps_the_class_and_takes_the_mean_over_index_orders(key):
    before = preset(key).stiffness
    after = imposed(before)
    assert symmetry_of(after) == symmetry_of(before)
    assert not any(relation.gap for relation in relations(form_of(after.matrix), after.matrix))
    tensor = voigt.to_tensor(before.matrix)
    mean = np.mean([tensor.transpose(p) for p in itertools.permutations(range(4))], axis=0)
    assert voigt.to_tensor(after.matrix) == pytest.approx(mean)


def test_relations_that_would_make_the_solid_unstable_are_not_imposed():
    stiff_in_shear = SYMMETRY_CLASSES["cubic"].matrix({"C11": 10, "C12": 5, "C44": 50})
    with pytest.raises(InputError, match="cannot be imposed"):
        imposed(Stiffness(stiff_in_shear))
