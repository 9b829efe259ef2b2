from components.ui.typeset import latex


def test_equations_become_latex():
    assert latex("ln y[t] = 1.5e-07 e[t-12]^2") == (
        r"\ln y_{t} = 1.5\!\times\!10^{-7} \varepsilon_{t-12}^{2}"
    )
