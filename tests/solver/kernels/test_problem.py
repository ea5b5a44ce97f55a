from dataclasses import dataclass, replace

import pytest

from solver.instance import CarClass, Day, Instance, Option
from solver.kernels.ants.packed_construction import can_pack
from solver.kernels.local_search.cut_codes import cut_codes_of
from solver.kernels.problem import problem_arrays
from tests.solver.instances import crowded


def fast_paths(instance):
    problem = problem_arrays(instance, "excess")
    return can_pack(problem), cut_codes_of(problem, instance.needs) is not None


def with_new_field(part, value):
    @dataclass(frozen=True)
    class Extended(type(part)):
        deadline: int = 0

    return Extended(*(getattr(part, name) for name in part.__dataclass_fields__), value)


@pytest.mark.parametrize("deadline", [0, 7])
@pytest.mark.parametrize("part", [Instance, Option, CarClass])
def test_a_field_that_the_fast_paths_do_not_know_turns_them_off_when_set(part, deadline):
    instance = crowded()
    if part is Instance:
        instance = with_new_field(instance, deadline)
    else:
        name = "options" if part is Option else "classes"
        *others, last = getattr(instance, name)
        instance = replace(instance, **{name: (*others, with_new_field(last, deadline))})
    assert fast_paths(instance) == (not deadline, not deadline)


def test_a_day_takes_no_fast_path_and_notes_do_not_matter():
    assert fast_paths(replace(crowded(), day=Day())) == (False, False)
    assert fast_paths(replace(crowded(), notes=("read",), warnings=("unsure",))) == (True, True)
