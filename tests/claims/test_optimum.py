import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
from minsum import InputError
from minsum.claims import generate, optimum
from minsum.core.objectives import OBJECTIVES


@pytest.mark.parametrize("objective", OBJECTIVES)
@given(data=st.data())
def test_it_agrees_with_enumeration(objective, data):
    """Serving like jobs in order loses nothing, even where most jobs are alike."""
    most = data.draw(st.sampled_from([2, 9]))
    jobs = data.draw(oracle.instances(objective, max_time=most, max_weight=2, least=0))
    assert optimum(jobs, objective=objective) == oracle.optimum(jobs, objective)


def test_too_many_jobs_are_refused_at_once():
    """An exact optimum that would take hours is an error, not a hang."""
    with pytest.raises(InputError, match="too many"):
        optimum(generate("random", jobs=40))
