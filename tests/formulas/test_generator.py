"""The zero test, the proofs of the stable forms, and drift."""

import shutil
from dataclasses import replace

import pytest
import sympy as sp

from horoball_derive.calculus.algebra import is_zero
from horoball_derive.calculus.equivalence import NotEquivalentError, prove
from horoball_derive.calculus.kernel import Choice, ErrorFree, Kernel, names_in
from horoball_derive.calculus.series import taylor
from horoball_derive.calculus.vectors import dot, spatial
from horoball_derive.codegen import files
from horoball_derive.codegen.switch import choose_switch
from horoball_derive.formulas import regular
from horoball_derive.formulas.spaces import hyperboloid
from horoball_derive.formulas.subjects import SUBJECTS

a, b = sp.symbols("a b", real=True)
p = sp.Symbol("p", positive=True)
u, v = spatial("u v")


@pytest.mark.parametrize(
    "zero",
    [
        sp.cosh(a + b) - sp.cosh(a) * sp.cosh(b) - sp.sinh(a) * sp.sinh(b),
        sp.sin(a) - 2 * sp.sin(a / 2) * sp.cos(a / 2),
        sp.acosh(1 + 2 * p**2) - 2 * sp.asinh(p),
        sp.sqrt(2 * p + 2) - sp.sqrt(2) * sp.sqrt(p + 1),
        p ** (a + 1) / p**a - p,
        dot(u + v, u + v) + dot(u - v, u - v) - 2 * dot(u, u) - 2 * dot(v, v),
    ],
    ids=str,
)
def test_the_zero_test_proves(zero):
    assert is_zero(zero)


@pytest.mark.parametrize(
    "nonzero",
    [
        sp.sqrt(a**2 + 2 * a * b + b**2) - a - b,
        sp.Abs(a) - a,
        sp.acosh(sp.cosh(a)) - a,
        sp.acosh(1 + 2 * a**2) - 2 * sp.asinh(a),
        sp.sqrt(sp.sin(a) ** 2 + 2 * sp.sin(a) + 1) + sp.sin(a) + 1,
        sp.sqrt(1 - sp.sin(a) ** 2) - sp.cos(a),
        sp.atan2(sp.sin(a), sp.cos(a)) - a,
        sp.exp(a) * sp.exp(b) - sp.exp(a * b),
        sp.tanh(a) - 1 + sp.Rational(1, 10**40),
        dot(u, v) ** 2 - dot(u, u) * dot(v, v),
        u - v,
        sp.sqrt(100003**2 * 1000000007) - sp.sqrt(100003 * 1000000007),
        sp.log(sp.exp(sp.I * a)) - sp.I * a,
    ],
    ids=str,
)
def test_the_zero_test_does_not_prove_what_fails_somewhere(nonzero):
    assert not is_zero(nonzero)


def test_a_root_that_would_narrow_the_domain_and_a_float_are_refused():
    for root in (a, sp.sqrt(a), sp.acosh(a)):
        with pytest.raises(NotEquivalentError, match="might be negative"):
            prove(Kernel("size", "", [a]).returns(a, derived=sp.Abs(a), roots=[root]))
    with pytest.raises(ValueError, match="does not know"):
        is_zero(a * 0.1 - a / 10 + b * 0.5)


def doubled(kernel):
    """The kernel with one step, or one side of one choice, doubled."""
    needed = kernel.needs(name for computed, _ in kernel.statement for name in names_in(computed))
    for name, step in kernel.steps.items():
        if isinstance(step, Choice):
            twins = [
                replace(step, **{side: getattr(step, side) * 2})
                for side in ("if_true", "if_false")
                if getattr(step, side) != 0
            ]
        else:
            twins = [] if isinstance(step, ErrorFree) else [step * 2]
        yield from ((name.name, replace(kernel, steps=kernel.steps | {name: twin})) for twin in twins if name in needed)


def is_proved(kernel):
    try:
        return prove(kernel) > 0
    except NotEquivalentError:
        return False


@pytest.mark.parametrize("build", [hyperboloid.dist, hyperboloid.exp, hyperboloid.log_quick], ids=lambda b: b.__name__)
def test_a_fault_in_any_step_of_a_stable_form_is_caught(build):
    assert is_proved(build())
    survivors = {name for name, twin in doubled(build()) if is_proved(twin)}
    assert survivors <= {"D_share", "v_share"}  # the second projection removes any multiple of x exactly


def test_nothing_is_emitted_for_a_form_that_is_not_proved():
    def wrong():
        return Kernel("wrong", "Not the cosine.", [a]).returns(1 - a**2 / 2, derived=sp.cos(a))

    with pytest.raises(NotEquivalentError, match="wrong"):
        files.generate([replace(SUBJECTS[0], kernels=[wrong])])


def test_series_and_switches():
    assert taylor(a * sp.coth(a), a, 5) == [1, 0, sp.Rational(1, 3), 0, sp.Rational(-1, 45)]
    with pytest.raises(ValueError, match="no Taylor series"):
        taylor(sp.coth(a), a, 3)
    assert choose_switch(regular.sinhc).point == 0
    assert choose_switch(regular.coth_excess).point == 1


def test_check_fails_on_any_drift_and_generate_mends_it(command, tmp_path, monkeypatch):
    generated, folder = files.generate(), tmp_path / "_generated"
    assert files.drift(generated, files.generated_folder()) == {}
    shutil.copytree(files.generated_folder(), folder)
    monkeypatch.setattr(files, "generated_folder", lambda: folder)
    monkeypatch.setattr(files, "generate", lambda: generated)
    edited = folder / "float64" / "ball.py"
    edited.write_text(edited.read_text("utf-8").replace("y - x", "x - y"), "utf-8")
    (folder / "multiprecision" / "polar.py").unlink()
    (folder / "stray.py").write_text("")
    assert set(files.drift(generated, folder)) == {"float64/ball.py", "multiprecision/polar.py", "stray.py"}
    assert command("generate", "--check").exit_code == 1
    assert "x - y" in edited.read_text("utf-8")
    assert command("generate").exit_code == 0
    assert command("generate", "--check").exit_code == 0
