"""The files that say what the words mean and what is assumed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..logic.axioms import AXIOMS
from ..logic.axioms.base import Axiom
from ..logic.language import PRIMITIVES, symbol
from ..logic.statement import Statement
from ..logic.terms import LINEAR, REAL, Arrow, Operator, Sort, Term, is_defined, subterms
from .printing import OF_NUMBERS, Names, Printer, comment, wrapped

_OF_MANIFOLD = [own for own in PRIMITIVES if own.name not in OF_NUMBERS]
_SPACES = """\
  Point : Type;
  some_point : Point;
  (** Tangent vectors have components in one global frame. No dimension is fixed. *)
  tangent_index : Type;
  ambient_index : Type;
  matrix_index : Type;
  Tangent := tangent_index -> R;
  Ambient := ambient_index -> R;
  Matrix := matrix_index -> R;

  (** Real or complex square matrices. [trace] is the real part of the trace. *)
  product : Matrix -> Matrix -> Matrix;
  adjoint : Matrix -> Matrix;
  identity : Matrix;
  trace : Matrix -> R;
  product_linear_0 : forall B, linear_map (fun A => product A B);
  product_linear_1 : forall A, linear_map (fun B => product A B);
  adjoint_linear_0 : linear_map adjoint;
  trace_linear_0 : linear_form trace;
  product_associative : forall A B C, product (product A B) C = product A (product B C);
  identity_on_the_left : forall A, product identity A = A;
  identity_on_the_right : forall A, product A identity = A;
  adjoint_twice : forall A, adjoint (adjoint A) = A;
  adjoint_of_product : forall A B, adjoint (product A B) = product (adjoint B) (adjoint A);
  trace_cyclic : forall A B, trace (product A B) = trace (product B A);
  trace_of_adjoint : forall A, trace (adjoint A) = trace A"""


def formulas_of(statement: Statement) -> tuple[Term, ...]:
    return (*statement.hypotheses, statement.conclusion)


def definitions_in(terms: Iterable[Term], found: dict[Operator, None]) -> dict[Operator, None]:
    """Adds each to `found`, after those that it uses."""
    for own in subterms(*terms, under_binders=True):
        if is_defined(own) and own.data not in found:
            definitions_in([own.data.body], found)[own.data] = None
    return found


IN_AXIOMS = definitions_in((own for axiom in AXIOMS.values() for own in formulas_of(axiom.statement)), {})


def first_names() -> Names:
    """The names that the fixed files use, which are therefore the same in every project."""
    names = Names()
    for operator in (*_OF_MANIFOLD, *IN_AXIOMS):
        names(operator, operator.name)
    for axiom in AXIOMS.values():
        axiom_name(axiom, names)
    return names


def axiom_name(axiom: Axiom, names: Names) -> str:
    return names(axiom, f"{axiom.name}-axiom")


def _ends_in(sort: Sort) -> Sort:
    return _ends_in(sort.result) if isinstance(sort, Arrow) else sort


def is_of_analysis(axiom: Axiom) -> bool:
    """Whether it says nothing about the manifold. Coq then proves it, and does not assume it."""
    formulas = formulas_of(axiom.statement)
    bodies = (own.body for own in definitions_in(formulas, {}) if own.body is not None)
    return not any(
        own.data in _OF_MANIFOLD or _ends_in(own.sort) in LINEAR[1:]
        for own in subterms(*formulas, *bodies, under_binders=True)
    )


def stated(statement: Statement, names: Names) -> str:
    """With a line for each hypothesis."""
    printer = Printer(names)
    opening = [f"forall {printer.binders(statement.variables)},"] * bool(statement.variables)
    premises = " /\\\n".join(printer(own, 79) for own in statement.hypotheses)
    lines = [*opening, *[f"{premises} ->"] * bool(premises), printer(statement.conclusion)]
    return "\n".join(wrapped("  " + line) for line in "\n".join(lines).splitlines())


def _fields(operator: Operator, names: Names) -> Iterator[str]:
    """The operator, and the laws that the kernel uses without being asked."""
    printer, name = Printer(names), names(operator, operator.name)
    own = [symbol(f"a{i}", parameter.sort) for i, parameter in enumerate(operator.parameters)]
    sorts = [printer.sort(parameter.sort, isinstance(parameter.sort, Arrow)) for parameter in own]
    yield f"{name} : {' -> '.join([*sorts, printer.sort(operator.result)])}"
    for i in operator.linear:
        others, law = own[:i] + own[i + 1 :], "linear_form" if operator.result == REAL else "linear_map"
        opening = f"forall {printer.binders(others)}, " if others else ""
        yield f"{name}_linear_{i} : {opening}{law} (fun {printer(own[i])} => {printer(operator(*own))})"
    if operator.symmetric:
        (i, j), swapped = operator.symmetric, [*own]
        swapped[i], swapped[j] = own[j], own[i]
        sides = f"{printer(operator(*own))} = {printer(operator(*swapped))}"
        yield f"{name}_symmetric : forall {printer.binders(own)}, {sides}"


def defined(operators: Iterable[Operator], names: Names) -> Iterator[str]:
    for operator in operators:
        assert operator.body is not None
        printer = Printer(names)
        head = " ".join(
            filter(None, [names(operator, operator.name), "{M : Manifold}", printer.binders(operator.parameters)])
        )
        yield f"Definition {head} : {printer.sort(operator.result)} :=\n{wrapped(f'  {printer(operator.body)}.')}"


def language(names: Names) -> Iterator[str]:
    yield comment("The words for one manifold. Facts.v says what is assumed of them.")
    yield "From Horoball Require Export Numbers."
    fields = ";\n".join(f"  {field}" for operator in _OF_MANIFOLD for field in _fields(operator, names))
    yield f"Class Manifold := {{\n{_SPACES};\n\n{fields}\n}}."
    yield from defined(IN_AXIOMS, names)


def facts(names: Names) -> Iterator[str]:
    yield comment(
        "What each of the kernel's axioms says. Nothing is assumed here. Analysis.v proves those of real analysis, and "
        "Consistency.v shows that one manifold meets all the others."
    )
    yield "From Horoball Require Export Language."
    for axiom in AXIOMS.values():
        head = f"Definition {axiom_name(axiom, names)} {{M : Manifold}} : Prop :="
        yield f"{comment(f'A {axiom.kind}: {axiom.source}.')}\n{head}\n{stated(axiom.statement, names)}."


def proved_name(axiom: Axiom, names: Names) -> str:
    """Of its proof: in Analysis.v for every manifold, or else in Model.v for the line."""
    return axiom_name(axiom, names).removesuffix("_axiom") + "_holds"


def consistency(names: Names) -> Iterator[str]:
    assumed = [own for own in AXIOMS.values() if not is_of_analysis(own)]
    yield comment("The hypotheses of Theorems.v have a model, so no contradiction follows from them.")
    yield "From Horoball Require Import Facts Model."
    parts = " /\\\n  ".join(axiom_name(own, names) for own in assumed)
    proofs = "".join(f"  split; [exact {proved_name(own, names)} |].\n" for own in assumed)
    yield comment("In that model, the axioms about hyperbolic space, matrices and curvature are not empty.")
    yield (
        f"Theorem the_hypotheses_have_a_model : exists M : Manifold,\n  {parts} /\\\n"
        "  hyperbolic 1 /\\ matrix_cone /\\ curvature_at_least 0 /\\ exists x y : Point, dist x y > 0.\n"
        f"Proof.\n  exists line.\n{proofs}  exact the_line_is_not_trivial.\nQed."
    )
