"""Real and complex square matrices, and the manifold of the positive definite ones."""

from functools import partial

from ..language import all_of, define, equal, exists, forall, implies, primitive, reals, symbol, symbols, unequal
from ..manifold import dist, exp_map, inner, points, tangents
from ..reals import CURVE, exp
from ..terms import MATRIX, POINT, REAL, TRUTH, VECTOR, Arrow, Term, function, make
from .base import Kind, axiom

MAP = Arrow(POINT, POINT)
IDENTITY = make("identity")


def matrices(names: str) -> list[Term]:
    return symbols(names, MATRIX)


def star(matrix: Term) -> Term:
    return make("adjoint", matrix)


def trace(matrix: Term) -> Term:
    """Its real part."""
    return make("trace", matrix)


def congruent(factor: Term, matrix: Term) -> Term:
    return factor * matrix * star(factor)


def hermitian(matrix: Term) -> Term:
    """Or symmetric, if the matrices are real."""
    return equal(star(matrix), matrix)


def unitary(matrix: Term) -> Term:
    """Or orthogonal."""
    return equal(star(matrix) * matrix, IDENTITY) & equal(matrix * star(matrix), IDENTITY)


A, B, F, U, V, Y, Z, b, c = matrices("A B F U V Y Z b c")
x, y = points("x y")
(v,) = tangents("v", x)
s, i, j = reals("s i j")
h, T = symbol("h", CURVE), symbol("T", MAP)

# The trace of Y* A Y adds up the quadratic form of A at the columns of Y.
_form = trace(star(Y) * A * Y)
semidefinite = define("semidefinite", r"#1 \succeq 0", [A], hermitian(A) & forall(Y, _form >= 0))
definite = define("definite", r"#1 \succ 0", [A], hermitian(A) & forall(Y, implies(unequal(Y, 0), _form > 0)))
invertible = define(
    "invertible", r"#1 \text{ is invertible}", [A], exists(Z, equal(Z * A, IDENTITY) & equal(A * Z, IDENTITY))
)
diagonal = primitive("diagonal", r"#1 \text{ is diagonal}", [A], TRUTH)
distinct = primitive("distinct", r"#1 \text{ has distinct eigenvalues}", [A], TRUTH)
inverse = primitive("inverse", r"@1^{-1}", [A], MATRIX, domain=invertible(A))
root = primitive("matrix_root", r"@1^{1/2}", [A], MATRIX, domain=semidefinite(A))
spectral = primitive("spectral", r"@1(#2)", [h, A], MATRIX, domain=hermitian(A) & forall(s, equal(h(s), h(s))))
matrix_exp = define("matrix_exp", r"\exp(#1)", [A], spectral(function(s, exp(s)), A))
matrix_log = primitive("matrix_log", r"\log(#1)", [A], MATRIX, domain=definite(A))

# No axiom speaks of these, so a statement about them can only be tested or refuted.
determinant = primitive("determinant", r"\det(#1)", [A], REAL, domain=hermitian(A))
jacobian = primitive("jacobian", r"\det(X \mapsto @1 X @1^{*})", [A], REAL)  # as a map of the Hermitian matrices
size = primitive("size", "n", [], REAL)()
hermitian_dimension = primitive("hermitian_dimension", r"\mathrm{dim}\{X : X^{*} = X\}", [], REAL)()
real_entry = primitive("real_entry", r"\mathrm{Re}(@1_{#2 #3})", [A, i, j], REAL)
imaginary_entry = primitive("imaginary_entry", r"\mathrm{Im}(@1_{#2 #3})", [A, i, j], REAL)
entrywise = primitive("entrywise", r"(@1 \odot @2)", [A, B], MATRIX)
conjugate = primitive("conjugate", r"\overline{#1}", [A], MATRIX)
is_a_turn_of = primitive(
    "is_a_turn_of", r"#1 \in \{c\, @2\, c^{*} : c^{*} c = I\}", [A, B], TRUTH, domain=hermitian(A) & hermitian(B)
)

isometry = define("isometry", r"#1 \text{ is an isometry}", [T], forall([x, y], equal(dist(T(x), T(y)), dist(x, y))))
matrix_cone = primitive("matrix_cone", r"M = \{X \in \mathbb{K}^{n \times n} : X \succ 0\}", [], TRUTH)()
matrix_of = primitive("matrix_of", "@1", [x], MATRIX, domain=matrix_cone)
point_of = primitive("point_of", "@1", [A], POINT, domain=matrix_cone & definite(A))
tangent_of = primitive("tangent_of", r"[#2]_{#1}", [x, A], VECTOR, at=x, domain=matrix_cone & hermitian(A), linear=(1,))

_fact = partial(axiom, source="Horn and Johnson, Matrix Analysis, a textbook of linear algebra")
_definition = partial(_fact, kind=Kind.DEFINITION)

frobenius = _fact("frobenius", (trace(star(A) * A) >= 0) & implies(equal(trace(star(A) * A), 0), equal(A, 0)))
inverse_matrix = _definition(
    "inverse-matrix", equal(inverse(A) * A, IDENTITY) & equal(A * inverse(A), IDENTITY), [invertible(A)]
)
square_root = _fact(
    "matrix-root",
    all_of(semidefinite(root(A)), equal(root(A) * root(A), A), implies(definite(A), invertible(root(A)))),
    [semidefinite(A)],
)
spectral_theorem = _fact(
    "spectral-theorem",
    exists([c, b], all_of(unitary(c), diagonal(b), hermitian(b), equal(A, congruent(c, b)))),
    [hermitian(A)],
)
spectral_function = _definition(
    "spectral-function",
    equal(spectral(h, congruent(c, b)), congruent(c, spectral(h, b))),
    [unitary(c), diagonal(b), hermitian(b)],
)
logarithm = _definition(
    "matrix-logarithm", hermitian(matrix_log(A)) & equal(matrix_exp(matrix_log(A)), A), [definite(A)]
)
commuting = _fact("commuting-matrices", diagonal(A), [diagonal(b), distinct(b), equal(b * A, A * b)])

_geometric = partial(axiom, source="Bhatia, Positive Definite Matrices")
_X = matrix_of(x)

cone_points = _geometric(
    "cone-points",
    all_of(definite(_X), equal(point_of(_X), x), implies(definite(A), equal(matrix_of(point_of(A)), A))),
    [matrix_cone],
    kind=Kind.DEFINITION,
)
cone_tangents = _geometric(
    "cone-tangents", exists(V, hermitian(V) & equal(v, tangent_of(x, V))), [matrix_cone], kind=Kind.DEFINITION
)
cone_metric = _geometric(
    "cone-metric",
    equal(inner(tangent_of(x, U), tangent_of(x, V)), trace(inverse(_X) * U * inverse(_X) * V)),
    [matrix_cone, hermitian(U), hermitian(V)],
    kind=Kind.DEFINITION,
)
diagonal_geodesic = _geometric(
    "diagonal-geodesic",
    equal(matrix_of(exp_map(x, tangent_of(x, congruent(F, b)))), congruent(F, matrix_exp(b))),
    [matrix_cone, equal(_X, F * star(F)), diagonal(b), hermitian(b)],
)
