from decimal import Decimal

import pytest

from iscedit.gnss.delays import dual_frequency_term
from iscedit.gnss.signals import Signal


@pytest.mark.parametrize(
    ("signal", "gamma"),
    [
        pytest.param(Signal.L2C, (77 / 60) ** 2, id="L2"),
        pytest.param(Signal.L5Q5, (154 / 115) ** 2, id="L5"),
    ],
)
def test_dual_frequency_term(signal, gamma):
    term = dual_frequency_term(signal, tgd=Decimal("3e-9"), l1ca=Decimal("1e-9"), isc=Decimal("-2e-9"))

    assert float(term) * 1e9 == pytest.approx((-2 - gamma) / (1 - gamma) - 3)
