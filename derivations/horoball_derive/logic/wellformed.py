"""What a statement owes before it means anything: vectors at matching points, and terms inside their domains."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from horoball import InputError

from .language import PRIMITIVES, all_of, implies, unequal
from .normal import Normaliser
from .terms import (
    BINDERS,
    TRUE,
    VECTOR,
    Arrow,
    Term,
    function,
    is_defined,
    make,
    negation,
    substitute,
    subterms,
    unfolded,
    written_out,
)


def _common(places: Iterable[tuple[Term, Term | None]]) -> Term | None:
    """The one point of some vectors. The zero vector is at any."""
    known = [(vector, written_out(place)) for vector, place in places if place is not None]
    for vector, place in known[1:]:
        if place is not known[0][1] and len({*map(Normaliser().key, (place, known[0][1]))}) > 1:
            raise InputError(
                f"{vector} is tangent at {place}, where a vector at {known[0][1]} is needed; transport it first"
            )
    return known[0][1] if known else None


def _place_of_call(call: Term) -> Term | None:
    operator = call.data
    for at in {parameter.data.at for parameter in operator.parameters} - {None}:
        pairs = zip(operator.parameters, call.args, strict=True)
        vectors = [(part, place_of(part)) for parameter, part in pairs if parameter.data.at is at]
        is_given = at.free <= {*operator.parameters}
        _common([(call, operator.at_arguments(at, call.args) if is_given else None), *vectors])
    if is_defined(call):
        return place_of(unfolded(call))
    return None if operator.at is None else operator.at_arguments(operator.at, call.args)


@cache
def place_of(term: Term) -> Term | None:
    """The point at which a vector is tangent; for a function to vectors, a function to points. Raises at a mismatch."""
    places = [(part, place_of(part)) for part in term.args]
    if term.kind == "variable":
        if term.sort == VECTOR and term.data.at is None:
            raise InputError("is a tangent vector at no point", str(term))
        return term.data.at  # type: ignore[no-any-return]
    if term.kind == "call":
        return _place_of_call(term)
    if term.kind in BINDERS:
        for own in (own for own in term.free if own.data.at is not None and term.args[0] in own.data.at.free):
            raise InputError(
                f"is tangent at {own.data.at}, and so cannot stay fixed while {term.args[0]} varies", str(own)
            )
        place = places[1][1]
        return function(term.args[0], place) if term.kind == "lambda" and place is not None else None
    if term.kind == "apply":
        place = places[0][1]
        return None if place is None else place(term.args[1])
    place = _common(places)
    return None if term.kind == "=" else place


def require_closed_language(formula: Term) -> None:
    """Each operator is a declared one or a definition."""
    pending, seen = [formula], set()
    while pending:
        for call in subterms(pending.pop(), under_binders=True):
            if call.kind == "call" and call.data not in seen:
                seen.add(call.data)
                if call.data.body is None and call.data not in PRIMITIVES:
                    raise InputError("is neither defined nor in the language of the axioms", call.data.name)
                pending += [call.data.body] * is_defined(call)


def _in_turn(formulas: Iterable[Term], is_conjunction: bool) -> Term:
    """Each part need be defined only where those before it have not settled the whole."""
    first, *others = formulas
    if not others:
        return obligation(first)
    return all_of(
        obligation(first), implies(first if is_conjunction else negation(first), _in_turn(others, is_conjunction))
    )


@cache
def obligation(term: Term) -> Term:
    """The formula that says that no part of the term is outside its domain."""
    kind, args = term.kind, term.args
    if kind in BINDERS:
        inside = obligation(args[1])
        return TRUE if inside is TRUE else make("forall", args[0], inside)
    if kind in ("and", "or", "implies") and args:
        return _in_turn(args, kind != "or")
    if kind == "apply" and is_defined(args[0]):  # a defined function need only be defined where it is applied
        return all_of(obligation(unfolded(args[0])(args[1])), obligation(args[1]))
    if is_defined(term):
        used = [part for p, part in zip(term.data.parameters, args, strict=True) if p not in term.data.body.free]
        return all_of(obligation(unfolded(term)), *map(obligation, used))
    conditions = [unequal(args[1], 0)] if kind == "/" and (args[1].kind != "number" or not args[1].data) else []
    if kind == "call" and term.data.domain is not None:
        domain = substitute(term.data.domain, dict(zip(term.data.parameters, args, strict=True)))
        args = tuple(part for part in args if not isinstance(part.sort, Arrow))  # the domain says where those are used
        is_trivial = domain.kind == "=" and domain.args[0] is domain.args[1]
        conditions = [obligation(domain), *[domain] * (not is_trivial)]
    return all_of(*dict.fromkeys([*map(obligation, args), *conditions]))
