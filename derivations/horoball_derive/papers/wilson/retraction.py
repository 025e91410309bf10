"""Section 5.3: the proofs about the retraction."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...formulas.spaces import ball
from ...logic.axioms import analysis, geometry, hyperboloid
from ...logic.axioms.ambient import has_velocity, xi
from ...logic.language import all_of, define, equal, forall, implies, nonnegatives, reals, strictly_between
from ...logic.manifold import exp_map, inner, norm, points, tangents, transport
from ...logic.minkowski import arrow, derived, minkowski, position, time_axis, time_part
from ...logic.procedures import ONE_VARIABLE, ZERO_TEST
from ...logic.reals import acosh, cosh, derivative_is, exp, ln, sinh, sqrt
from ...logic.terms import function
from ...theory import hyperbolic as sheet
from .models import inside
from .printed import curved, distance, gap, rho, rho_differential, rho_inverse, squared

(x, o), (s, t), (D,) = points("x o"), reals("s t"), nonnegatives("D")
(v,), (u,) = tangents("v", x), tangents("u", o)
_x, _v, _moving = position(x), arrow(x, v), position(exp_map(x, s * v))


@lemma("wl.eq-10/velocity", has_velocity(function(s, _moving), 0, _v), [curved])
def velocity(p: Proof) -> None:
    p.introduce(xi)
    speed, one, cases = norm(v), p.have(equal(sqrt(1), 1), ZERO_TEST), []
    for is_still in (True, False):
        curve = _x if is_still else cosh(s * speed) * _x + sinh(s * speed) / speed * _v
        with p.case(equal(inner(v, v), 0) if is_still else inner(v, v) > 0) as case:
            known = p.have(equal(v, 0), geometry.metric(x=x, v=v)) if is_still else p.have(speed > 0)
            F, G = (function(s, minkowski(xi, own)) for own in (curve, _moving))
            with p.show(forall(t, implies(strictly_between(-1, t, 1), equal(F(t), G(t)))), t) as same:
                if is_still:
                    p.conclude(known, geometry.exp_of_zero(x=x))
                else:
                    p.have(equal(inner(v / speed, v / speed), 1))
                    p.conclude(sheet.unit_speed(kappa=1, x=x, u=v / speed, t=t * speed), one)
            slope = p.have(derivative_is(s, F(s), minkowski(xi, _v), 0), known, ZERO_TEST)
            p.apply(analysis.local_derivative(F=F, G=G, x=0, a=minkowski(xi, _v), delta=1), slope, same)
        cases.append(case)
    p.conclude(*cases)


_pushed = rho_differential(_x, _v)


@lemma(
    "wl.eq-10",
    all_of(
        equal(rho(position(exp_map(x, 0 * v))), rho(_x)),
        has_velocity(function(s, rho(_moving)), 0, _pushed),
        equal(derived(ball.squared_scale, A=gap(rho(_x)), kappa=1) * squared(_pushed), inner(v, v)),
    ),
    [curved],
)
def first_order(p: Proof) -> None:
    _, rate, isometry = p.goal.args
    within, moves = p.apply(inside(x=x)), p.apply(velocity)
    still = p.have(equal(exp_map(x, 0 * v), x), geometry.exp_of_zero(x=x))
    p.have(time_part(position(exp_map(x, 0 * v))) + 1 > 0, still)
    with p.show(rate, xi):
        p.conclude(moves(xi), moves(time_axis), still, within[0])
    p.have(isometry, within)
    p.conclude(still)


retracted = define("retracted", r"R_{#1}(#2)", [x, v], rho_inverse(rho(_x) + _pushed))
error = define("error", r"\mathrm{err}_{#1}(#2)", [x, v], distance(retracted(x, v), position(exp_map(x, v))))
start = exp_map(o, D * u)
outwards = transport(o, start, u)
_error = ln(exp(D) + 2) - 1


@lemma("wl.figure-2-corrected/size", all_of(_error > 0, _error > D - 1, cosh(D) > sinh(D)))
def size(p: Proof) -> None:
    p.have(exp(D) + 2 > 0)
    p.have(exp(1) < 3, ONE_VARIABLE)
    p.have(exp(1) < exp(D) + 2, exp(1) < 3, analysis.exponential(x=D))
    p.have(_error > 0, p.have(equal(ln(exp(1)), 1), ZERO_TEST), analysis.increasing(x=exp(1), y=exp(D) + 2))
    p.have(equal(ln(exp(D)), D), ZERO_TEST)
    p.have(_error > D - 1, analysis.increasing(x=exp(D), y=exp(D) + 2))
    p.conclude(p.have(cosh(D) > sinh(D), p.have(equal(cosh(D), sinh(D) + exp(-D)), ZERO_TEST)))


@lemma("wl.figure-2-corrected/inverse", equal(acosh(cosh(t)), t), [t >= 0])
def inverse(p: Proof) -> None:
    back, cases = acosh(cosh(t)), []
    for low, high in ((t, back), (back, t)):
        with p.case(low < high) as case:
            p.conclude(p.apply(analysis.increasing(x=low, y=high))[4])
        cases.append(case)
    p.conclude(*cases)


@lemma(
    "wl.figure-2-corrected",
    equal(error(start, outwards), _error) & (_error > D - 1),
    [curved, equal(position(o), time_axis), equal(inner(u, u), 1)],
)
def unbounded(p: Proof) -> None:
    e, ray, here, step = time_axis, arrow(o, u), position(start), arrow(start, outwards)
    one, centre, unit = p.have(equal(sqrt(1), 1), ZERO_TEST), p[equal(position(o), e)], p[equal(inner(u, u), 1)]
    p.apply(size(D=D))
    p.have(equal(minkowski(position(o), ray), 0))
    axes = (
        p.have(equal(minkowski(e, ray), 0), equal(minkowski(position(o), ray), 0), centre),
        p.have(equal(minkowski(ray, ray), 1), unit),
    )
    at = p.have(equal(here, cosh(D) * e + sinh(D) * ray), sheet.unit_speed(kappa=1, x=o, u=u, t=D), one, centre)
    p.have(cosh(D) + 1 > 0)
    moved = hyperboloid.derived_transport(kappa=1, x=o, y=start, v=u)
    along = p.have(equal(step, sinh(D) * e + cosh(D) * ray), moved, at, centre, *axes, cosh(D) + 1 > 0, ZERO_TEST)
    p.have(equal(inner(outwards, outwards), 1), unit)
    end = position(exp_map(start, outwards))
    lands = p.have(
        equal(end, cosh(1) * here + sinh(1) * step), sheet.unit_speed(kappa=1, x=start, u=outwards, t=1), one
    )
    p.have(time_part(here) + 1 > 0, at, *axes)
    radius, image = (sinh(D) + 1) / (cosh(D) + 1), rho(here) + rho_differential(here, step)
    p.have(sinh(D) >= 0, ONE_VARIABLE)
    room = p.have(1 - radius**2 > 0, p.have(radius < 1) * p.have(1 + radius > 0))
    flat = p.have(equal(gap(image), 1 - radius**2), at, along, *axes, cosh(D) + 1 > 0, ZERO_TEST)
    p.have(gap(image) > 0, flat, room)
    product = -minkowski(retracted(start, outwards), end)
    value = p.have(
        equal(product, cosh(_error)),
        lands,
        at,
        along,
        *axes,
        cosh(D) + 1 > 0,
        gap(image) > 0,
        exp(D) + 2 > 0,
        ZERO_TEST,
    )
    p.have(product >= 1, value)
    p.conclude(value, inverse(t=_error))
