"""Textbook formulas in plain mpmath at 250 digits. They share no code and no derivation with the library."""

from fractions import Fraction
from functools import lru_cache

import mpmath
import numpy as np

import horoball as hb

mp = mpmath.MPContext()
mp.dps = 250
_from_float = lru_cache(4096)(mp.mpf)


def number(value):
    if isinstance(value, float):
        return _from_float(value)
    if isinstance(value, Fraction):
        return mp.mpf(value.numerator) / value.denominator
    if isinstance(value, complex) or hasattr(value, "_mpc_"):
        return mp.mpc(value.real, value.imag)
    return mp.mpf(value)


def exact(array):
    return np.frompyfunc(number, 1, 1)(np.array(array, dtype=object))


def rounded(array):
    array = np.asarray(array, dtype=object)
    return array.astype(complex if any(hasattr(z, "_mpc_") for z in array.flat) else float)


def length(array):
    return mp.sqrt(sum(abs(z) ** 2 for z in np.ravel(array)))


def correct_digits(error, scale):
    return 99.0 if error == 0 else float(-mp.log10(error / scale))


class Space:
    def geodesic(self, x, y, t):
        return self.exp(x, self.log(x, y) * number(t))

    def to_tangent(self, x, w):
        return exact(w)

    def riemannian_hessian(self, x, partials, change, v):
        """A difference of gradients, a tiny step apart along v."""
        step = mp.mpf(10) ** -(mp.dps // 3) / self.norm(x, v)
        there = self.exp(x, exact(v) * step)
        moved = self.riemannian_gradient(there, exact(partials) + exact(change) * step)
        return (self.transport(there, x, moved) - self.riemannian_gradient(x, partials)) / step


class Hyperboloid(Space):
    """Subclasses are charts: they say how points and vectors go up to the hyperboloid and come down."""

    def __init__(self, kappa):
        self.kappa = number(kappa)
        self.k = mp.sqrt(self.kappa)

    def up(self, x):
        space = exact(x)[:-1]
        return np.append(space, mp.sqrt(1 / self.kappa + space @ space))

    def up_vector(self, x, v):
        X, space = self.up(x), exact(v)[:-1]
        return np.append(space, X[:-1] @ space / X[-1])

    def down(self, X):
        return X

    def down_vector(self, x, V):
        return V

    @staticmethod
    def form(U, V):
        return U[:-1] @ V[:-1] - U[-1] * V[-1]

    def inner(self, x, u, v):
        U = self.up_vector(x, u)
        return self.form(U, U if v is u else self.up_vector(x, v))

    def norm(self, x, v):
        return mp.sqrt(abs(self.inner(x, v, v)))

    def dist(self, x, y):
        chord = self.up(x) - self.up(y)
        return 2 * mp.asinh(self.k * mp.sqrt(abs(self.form(chord, chord))) / 2) / self.k

    def log(self, x, y):
        X, Y, z = self.up(x), self.up(y), self.k * self.dist(x, y)
        return self.down_vector(x, (Y - X * mp.cosh(z)) * (z / mp.sinh(z) if z else 1))

    def exp(self, x, v):
        z = self.k * self.norm(x, v)
        return self.down(self.up(x) * mp.cosh(z) + self.up_vector(x, v) * (mp.sinh(z) / z if z else 1))

    def transport(self, x, y, v):
        X, Y, V = self.up(x), self.up(y), self.up_vector(x, v)
        return self.down_vector(y, V + (X + Y) * (self.form(Y, V) / (1 / self.kappa - self.form(X, Y))))

    def busemann(self, q, v, x):
        end = self.up(q) * self.kappa + self.up_vector(q, v) * (self.k / self.norm(q, v))
        return mp.log(-self.form(self.up(x), end)) / self.k

    def to_tangent(self, x, w):
        return exact(w) + self.up(x) * (self.kappa * self.form(self.up(x), exact(w)))

    def riemannian_gradient(self, x, partials):
        return self.to_tangent(x, np.append(exact(partials)[:-1], -exact(partials)[-1]))


class Ball(Hyperboloid):
    to_tangent = Space.to_tangent

    def riemannian_gradient(self, x, partials):
        return exact(partials) * ((1 - self.kappa * (exact(x) @ exact(x))) ** 2 / 4)

    def up(self, x):
        x = exact(x)
        square = self.kappa * (x @ x)
        return np.append(2 * x, (1 + square) / self.k) / (1 - square)

    def up_vector(self, x, v):
        x, v = exact(x), exact(v)
        scale = 2 / (1 - self.kappa * (x @ x))
        return np.append(v * scale + x * (scale**2 * self.kappa * (x @ v)), scale**2 * self.k * (x @ v))

    def down(self, X):
        return X[:-1] / (1 + self.k * X[-1])

    def down_vector(self, x, V):
        return (V[:-1] - exact(x) * (self.k * V[-1])) / (1 + self.k * self.up(x)[-1])


class Polar(Hyperboloid):
    to_tangent = Space.to_tangent

    def riemannian_gradient(self, x, partials):
        return exact(partials) * np.array([1, self.k / mp.sinh(self.k * number(x[0]))])

    def frame(self, x):
        r, theta = exact(x)
        cosh, cos, sin = mp.cosh(self.k * r), mp.cos(theta), mp.sin(theta)
        return np.array([[cosh * cos, cosh * sin, mp.sinh(self.k * r)], [-sin, cos, mp.zero]])

    def up(self, x):
        r, theta = exact(x)
        sinh = mp.sinh(self.k * r)
        return np.array([sinh * mp.cos(theta), sinh * mp.sin(theta), mp.cosh(self.k * r)]) / self.k

    def up_vector(self, x, v):
        return exact(v) @ self.frame(x)

    def down(self, X):
        return np.array([mp.asinh(self.k * length(X[:2])) / self.k, mp.atan2(X[1], X[0])])

    def down_vector(self, x, V):
        return np.array([self.form(V, direction) for direction in self.frame(x)])


class HalfSpace(Hyperboloid):
    to_tangent = Space.to_tangent

    def inner(self, x, u, v):
        return exact(u) @ exact(v) / (self.kappa * number(x[-1]) ** 2)

    def dist(self, x, y):
        return 2 * mp.asinh(length(exact(x) - exact(y)) / (2 * mp.sqrt(number(x[-1]) * number(y[-1])))) / self.k

    def riemannian_gradient(self, x, partials):
        return exact(partials) * (self.kappa * number(x[-1]) ** 2)

    def up(self, x):
        x = exact(x)
        return np.append(x[:-1], [(x @ x - 1) / 2, (x @ x + 1) / 2]) / (self.k * x[-1])

    def up_vector(self, x, v):
        x, v = exact(x), exact(v)
        return np.append(v[:-1], [x @ v, x @ v]) / (self.k * x[-1]) - self.up(x) * (v[-1] / x[-1])

    def down(self, X):
        return np.append(X[:-2], 1 / self.k) / (X[-1] - X[-2])

    def down_vector(self, x, V):
        x = exact(x)
        return (np.append(V[:-2], mp.zero) - x * (V[-1] - V[-2])) * (self.k * x[-1])


class Matrices(Space):
    last = None

    @staticmethod
    def function(f, A):
        values, vectors = mp.eigh(mp.matrix(A.tolist()))
        vectors = np.array(vectors.tolist())
        return (vectors * np.array([f(value.real) for value in values])) @ np.conjugate(vectors.T)

    def roots(self, x):
        if x is not self.last:
            self.last = x
            self.last_roots = (
                self.function(mp.sqrt, exact(x)),
                self.function(lambda z: 1 / mp.sqrt(z), exact(x)),
            )
        return self.last_roots

    def relative(self, f, x, other):
        root, inverse = self.roots(x)
        return root, self.function(f, inverse @ exact(other) @ inverse), inverse

    def inner(self, x, u, v):
        inverse = self.roots(x)[1] @ self.roots(x)[1]
        return np.trace(inverse @ exact(u) @ inverse @ exact(v)).real

    def norm(self, x, v):
        return mp.sqrt(abs(self.inner(x, v, v)))

    def dist(self, x, y):
        return length(self.relative(mp.log, x, y)[1])

    def log(self, x, y):
        root, middle, _ = self.relative(mp.log, x, y)
        return root @ middle @ root

    def exp(self, x, v):
        root, middle, _ = self.relative(mp.exp, x, v)
        return root @ middle @ root

    def transport(self, x, y, v):
        root, middle, inverse = self.relative(mp.sqrt, x, y)
        carry = root @ middle @ inverse
        return carry @ exact(v) @ np.conjugate(carry.T)

    def busemann(self, q, v, x):
        """In the eigenbasis of the direction, a sum over the ratios of the leading minors of x."""
        inverse = self.roots(q)[1]
        rates, axes = mp.eigh(mp.matrix((inverse @ exact(v) @ inverse / self.norm(q, v)).tolist()))
        seen = axes.H * mp.matrix((inverse @ exact(x) @ inverse).tolist()) * axes
        minors = [1] + [mp.det(seen[: i + 1, : i + 1]).real for i in range(len(rates))]
        return -sum(rate.real * mp.log(minors[i + 1] / minors[i]) for i, rate in enumerate(rates))

    def to_tangent(self, x, w):
        return (exact(w) + np.conjugate(exact(w).T)) / 2

    def riemannian_gradient(self, x, partials):
        return exact(x) @ self.to_tangent(x, partials) @ exact(x)

    def riemannian_hessian(self, x, partials, change, v):
        return super().riemannian_hessian(x, partials, change, self.to_tangent(x, v))


class Cone(Space):
    """The Jordan algebra of the Lorentz cone, in which P(x) plays the part of y -> x y x."""

    @staticmethod
    def function(f, x):
        size = length(x[1:])
        high, low = f(x[0] + size), f(x[0] - size)
        return np.append((high + low) / 2, x[1:] * ((high - low) / (2 * size) if size else 0))

    @staticmethod
    def P(x, y):
        return x * (2 * (x @ y)) - np.append(y[0], -y[1:]) * (x[0] ** 2 - x[1:] @ x[1:])

    def power(self, x, exponent):
        return self.function(lambda z: z**exponent, exact(x))

    def relative(self, f, x, other):
        return self.function(f, self.P(self.power(x, -0.5), exact(other)))

    def inner(self, x, u, v):
        return 2 * (exact(u) @ self.P(self.power(x, -1), exact(v)))

    def norm(self, x, v):
        return mp.sqrt(abs(self.inner(x, v, v)))

    def dist(self, x, y):
        return mp.sqrt(2) * length(self.relative(mp.log, x, y))

    def log(self, x, y):
        return self.P(self.power(x, 0.5), self.relative(mp.log, x, y))

    def exp(self, x, v):
        return self.P(self.power(x, 0.5), self.relative(mp.exp, x, v))

    def transport(self, x, y, v):
        whitened = self.P(self.power(x, -0.5), exact(v))
        return self.P(self.power(x, 0.5), self.P(self.relative(mp.sqrt, x, y), whitened))

    def busemann(self, q, v, x):
        """As for two rows: the first pivot lies along the lesser eigenvalue of the direction."""
        unit, seen = (self.P(self.power(q, -0.5), own) for own in (exact(v) / self.norm(q, v), exact(x)))
        size = length(unit[1:])
        pivot = seen[0] - (seen[1:] @ unit[1:] / size if size else 0)
        determinant = seen[0] ** 2 - seen[1:] @ seen[1:]
        return -(unit[0] - size) * mp.log(pivot) - (unit[0] + size) * mp.log(determinant / pivot)

    def riemannian_gradient(self, x, partials):
        return self.P(exact(x), exact(partials)) / 2


class Flat(Space):
    def busemann(self, q, v, x):
        return -self.inner(q, v, self.log(q, x)) / self.norm(q, v)

    def riemannian_gradient(self, x, partials):
        return exact(partials)

    def inner(self, x, u, v):
        return exact(u) @ exact(v)

    def norm(self, x, v):
        return length(exact(v))

    def dist(self, x, y):
        return length(self.log(x, y))

    def log(self, x, y):
        return exact(y) - exact(x)

    def exp(self, x, v):
        return exact(x) + exact(v)

    def transport(self, x, y, v):
        return exact(v)


class Product(Space):
    def __init__(self, space):
        self.factors = space.factors

    def split(self, flat):
        rest = exact(flat)
        for factor in self.factors:
            size = int(np.prod(factor.point_shape))
            own, rest = rest[:size], rest[size:]
            if isinstance(factor, hb.HPD):
                own, rest = own + rest[:size] * mp.j, rest[size:]
            yield own.reshape(factor.point_shape)

    def each(self, method, *arguments):
        pieces = zip(self.factors, *map(self.split, arguments), strict=True)
        return [getattr(oracle_for(factor), method)(*own) for factor, *own in pieces]

    def joined(self, method, *arguments):
        flat = []
        for factor, piece in zip(self.factors, self.each(method, *arguments), strict=True):
            flat += [z.real for z in piece.flat] + [z.imag for z in piece.flat] * isinstance(factor, hb.HPD)
        return np.array(flat)

    def inner(self, x, u, v):
        return sum(self.each("inner", x, u, v))

    def norm(self, x, v):
        return length(self.each("norm", x, v))

    def dist(self, x, y):
        return length(self.each("dist", x, y))

    def log(self, x, y):
        return self.joined("log", x, y)

    def exp(self, x, v):
        return self.joined("exp", x, v)

    def transport(self, x, y, v):
        return self.joined("transport", x, y, v)

    def busemann(self, q, v, x):
        return np.dot(self.each("norm", q, v), self.each("busemann", q, v, x)) / self.norm(q, v)

    def to_tangent(self, x, w):
        return self.joined("to_tangent", x, w)

    def riemannian_gradient(self, x, partials):
        return self.joined("riemannian_gradient", x, partials)

    def riemannian_hessian(self, x, partials, change, v):
        return self.joined("riemannian_hessian", x, partials, change, v)


def oracle_for(space):
    charts = {hb.Hyperboloid: Hyperboloid, hb.PoincareBall: Ball, hb.Polar: Polar, hb.UpperHalfSpace: HalfSpace}
    if type(space) in charts:
        return charts[type(space)](space._geometry.exact_kappa)
    if isinstance(space, hb.Product):
        return Product(space)
    return {hb.Euclidean: Flat, hb.LorentzCone: Cone}.get(type(space), Matrices)()


def residual(space, x, points, weights=None, power=2):
    """The norm of the least subgradient of the weighted sum of d^power / power."""
    oracle = oracle_for(space)
    weights = exact(np.ones(len(points)) if weights is None else weights)
    pull, kink = exact(np.zeros(space.point_shape)), 0
    for weight, point in zip(weights / weights.sum(), points, strict=True):
        log = oracle.log(x, point)
        distance = 1 if power == 2 else oracle.norm(x, log)
        if distance < mp.mpf(10) ** -(mp.dps // 3 if space.digits is None else space.digits + 10):
            kink += weight
        else:
            pull = pull + log * (weight * distance ** (power - 2))
    return max(0, oracle.norm(x, pull) - kink)


def agrees(found, printed):
    """To the 30 digits that are given."""
    return abs(number(found) / mp.mpf(printed) - 1) < 1e-29
