"""`loglog`, `semilogx` and `semilogy`."""

import pytest
from support import X, Y

import varplot as vp


def test_options_of_log_scales(ax):
    vp.loglog(X, Y, ax=ax, base=2, subs=[1.5], nonpositive="mask", basey=4)
    assert (ax.xaxis.get_transform().base, ax.yaxis.get_transform().base) == (2, 4)
    assert 6 in ax.xaxis.get_minorticklocs()
    with pytest.raises(ValueError, match="base"):
        vp.semilogy(X, Y, ax=ax, base=1)
    assert len(ax.lines) == 1
