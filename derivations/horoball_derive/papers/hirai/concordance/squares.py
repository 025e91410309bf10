"""Self-concordance without roots, and the inequalities between squares that its proofs share."""

from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import geometry, hessians, smoothness
from ....logic.language import all_of, define, equal, forall, implies, nonnegatives, positives, reals
from ....logic.manifold import differentiable, points, smooth, third
from ....logic.reals import absolute, sqrt
from ....logic.terms import Term, function
from .local_norms import discriminant, roots
from .notions import D, H, f, local_norm, self_concordant, u, v, x

(z,) = points("z")
t, y, y_1, y_2 = reals("t y y_1 y_2")
a, b, a_1, a_2, b_1, b_2, h, m, sigma = nonnegatives("a b a_1 a_2 b_1 b_2 h m sigma")

M = define("whole_space", "M", [], function(z, equal(z, z)))()


@lemma("hirai.squares/means", y <= a + b, [y**2 <= 4 * a * b])
def means(p: Proof) -> None:
    p.have(y**2 <= (a + b) ** 2, square(a - b), y**2 <= 4 * a * b)
    p.conclude(roots(m=y, n=a + b))


_first, _second = y_1**2 <= a_1 * b_1, y_2**2 <= a_2 * b_2


@lemma("hirai.squares/pairs", (y_1 + y_2) ** 2 <= (a_1 + a_2) * (b_1 + b_2), [_first, _second])
def pairs(p: Proof) -> None:
    p.have((2 * y_1 * y_2) ** 2 <= 4 * (a_1 * b_2) * (a_2 * b_1), p[_first] * square(y_2), p[_second] * a_1 * b_1)
    p.conclude(means(y=2 * y_1 * y_2, a=a_1 * b_2, b=a_2 * b_1), _first, _second)


_squared, _plain = y**2 <= 4 * sigma**2 * m * h**2, absolute(y) <= 2 * sigma * sqrt(m) * h


@lemma("hirai.squares/take-roots", _plain, [_squared])
def take_roots(p: Proof) -> None:
    bound = 2 * sigma * sqrt(m) * h
    p.have(bound >= 0, times(sigma >= 0, sqrt(m), h))
    same = p.have(equal(bound**2, 4 * sigma**2 * m * h**2), times(equal(sqrt(m) ** 2, m), sigma**2 * h**2))
    p.have(absolute(y) ** 2 <= bound**2, _squared, same)
    p.conclude(roots(m=absolute(y), n=bound))


@lemma("hirai.squares/take-squares", _squared, [_plain])
def take_squares(p: Proof) -> None:
    total = p.have(2 * sigma * sqrt(m) * h + absolute(y) >= 0, _plain)
    p.conclude(p[_plain] * total, times(equal(sqrt(m) ** 2, m), sigma**2 * h**2))


@lemma("hirai.squares/differentiable", forall(x, implies(smooth(f, x), differentiable(f, x))))
def smooth_is_differentiable(p: Proof) -> None:
    p.introduce(x)
    still = p.apply(geometry.exp_of_zero)
    p.conclude(still, p.apply(geometry.hessian_along_a_line(t=0), still)[0])


_semidefinite = forall(u, H(f, x, u, u) >= 0)


@lemma("hirai.squares/root-exists", forall([x, v], implies(smooth(f, x) & _semidefinite, H(f, x, v, v) >= 0)))
def root_exists(p: Proof) -> None:
    (given,) = p.introduce(x, v)
    p.conclude(given[1](v))


def defined(p: Proof, *functions: Term) -> None:
    """Steps which show that the roots and the gradients in the paper's definitions exist for these functions."""
    for own in functions:
        p.apply(smooth_is_differentiable(f=own))
        p.apply(root_exists(f=own))


def has_gradient(p: Proof, g: Term) -> None:
    """The step from smooth to differentiable, at x."""
    p.have(differentiable(g, x), p.apply(smooth_is_differentiable(f=g))(x))


def squared_condition(g: Term, constant_squared: Term) -> Term:
    """What self-concordance says of g at x, for u and v."""
    uu, vv = H(g, x, u, u), H(g, x, v, v)
    return all_of(smooth(g, x), uu >= 0, vv >= 0, third(g, x, v, u, u) ** 2 <= 4 * constant_squared * vv * uu**2)


@lemma("hirai.squares/at-a-point", squared_condition(f, sigma**2), [self_concordant(f, D, sigma), D(x)])
def at_a_point(p: Proof) -> None:
    defined(p, f)
    here = p[self_concordant(f, D, sigma)](x)
    for fact in (here[0], here[1](u), here[1](v), here[2](u, v)):
        p.have(fact.formula, fact)
    p.apply(take_squares(y=third(f, x, v, u, u), m=H(f, x, v, v), h=H(f, x, u, u)))
    p.conclude()


@lemma(
    "hirai.squares/cauchy-schwarz",
    H(f, x, v, u) ** 2 <= H(f, x, u, u) * H(f, x, v, v),
    [self_concordant(f, D, sigma), D(x)],
)
def hessian_cauchy_schwarz(p: Proof) -> None:
    defined(p, f)
    p.apply(at_a_point)
    with p.show(forall(t, 2 * t * H(f, x, v, u) <= H(f, x, v, v) * t**2 + H(f, x, u, u)), t):
        p.conclude(p.apply(at_a_point(u=u - t * v))[1], hessians.hessian_is_symmetric)
    p.conclude(discriminant(A=H(f, x, v, v), B=H(f, x, v, u), C=H(f, x, u, u)))


def squared_everywhere(g: Term, domain: Term, constant_squared: Term) -> Term:
    return forall(x, implies(domain(x), forall([u, v], squared_condition(g, constant_squared))))


@lemma("hirai.squares/everywhere", self_concordant(f, D, sigma), [squared_everywhere(f, D, sigma**2)])
def everywhere(p: Proof) -> None:
    defined(p, f)
    given = p[squared_everywhere(f, D, sigma**2)]
    with p.show(self_concordant(f, D, sigma), x):
        p.have(smooth(f, x), given(x, 0 * u, 0 * u)[0])
        with p.show(forall(u, H(f, x, u, u) >= 0), u):
            p.conclude(given(x, u, u)[1])
        bound = absolute(third(f, x, v, u, u)) <= 2 * sigma * local_norm(f, x, v) * H(f, x, u, u)
        with p.show(forall([u, v], bound), u, v):
            p.have(squared_condition(f, sigma**2), given(x, u, v))
            p.conclude(take_roots(y=third(f, x, v, u, u), m=H(f, x, v, v), h=H(f, x, u, u)))
        p.conclude()


(c,) = positives("c")


@lemma("hirai.squares/cancel", y <= a, [c * y**2 <= c * a**2])
def cancel(p: Proof) -> None:
    p.have(y**2 <= a**2, p[c * y**2 <= c * a**2] * (1 / c))
    p.conclude(roots(m=y, n=a))


(tau,) = nonnegatives("tau")
_multiple = function(z, c * f(z))


@lemma(
    "hirai.squares/multiple",
    self_concordant(_multiple, D, tau),
    [self_concordant(f, D, sigma), equal(c * tau**2, sigma**2)],
)
def multiple(p: Proof) -> None:
    defined(p, f, _multiple)
    with p.show(squared_everywhere(_multiple, D, tau**2), x):
        p.introduce(u, v)
        own = p.apply(at_a_point)
        rules = [p.apply(smoothness.smooth_combination(g=f, a=c, b=0, c=0, u=w, w=u)) for w in (u, v)]
        cubic = H(f, x, v, v) * H(f, x, u, u) ** 2
        p.conclude(*rules, own[3] * c**2, times(equal(c * tau**2, sigma**2), c**2 * cubic), own[1] * c, own[2] * c)
    p.conclude(everywhere(f=_multiple, sigma=tau))
