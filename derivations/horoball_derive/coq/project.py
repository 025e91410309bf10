"""The files of a Coq project for some proved claims."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from ..finders import store
from ..finders.lemma import Lemma, checked, replayed
from ..logic.axioms import AXIOMS
from ..logic.axioms.base import Axiom
from ..logic.terms import Operator
from . import language
from .goals import Unsupported
from .language import IN_AXIOMS, definitions_in, formulas_of, is_of_analysis, stated
from .printing import SOURCES, Names, comment, wrapped
from .proofs import Proofs, Proved, premises, written_terms

FORMAT = 1
LISTING, MARK = "theorems.json", "horoball coq project"
_FILE_SIZE = 600_000  # characters of proofs. Files of this size compile side by side, in little memory.
_OF_COQ = (
    "I conj proj1 proj2 eq eq_refl eq_sym eq_trans f_equal iff_refl or cons nil true xH xI xO Z0 Zpos Zneg "
    "Rle Rlt Rinv_l Rdichotomy R1_neq_R0 pow2_ge_0 Prop"
)
_MAKEFILE = """\
# `make -j2` has Coq check everything. Theorems.v and Consistency.v say what has then been shown.
all clean: Makefile.coq
\t$(MAKE) -f Makefile.coq $@

Makefile.coq: _CoqProject
\tcoq_makefile -f _CoqProject -o $@

.PHONY: all clean
"""


@dataclass(frozen=True)
class Wanted:
    id: str
    title: str
    lemma: Lemma


@dataclass(frozen=True)
class Project:
    files: dict[str, str]
    theorems: list[str]
    left_out: dict[str, str]  # why, by id


def _closure(lemmas: Iterable[Lemma], found: dict[Lemma, None]) -> dict[Lemma, None]:
    """Adds each to `found`, after those that it cites."""
    for own in lemmas:
        if own not in found:
            _closure(replayed(own).cited, found)[own] = None
    return found


def _names(lemmas: Sequence[Lemma]) -> Names:
    """No definition may hide a word that the proofs use."""
    names = language.first_names()
    rules = "\n".join((SOURCES / name).read_text("utf-8") for name in ("Replay.v", "Algebra.v"))
    names.taken |= {*_OF_COQ.split(), *re.findall(r"^\s*(?:Lemma|Theorem|Definition|Fixpoint) (\w\w+)", rules, re.M)}
    names.taken |= {*re.findall(r"(?:\||:=) ([A-Z]\w+)", rules)}
    for operator in _notions(lemmas):
        names(operator, operator.name)
    return names


def _notions(lemmas: Sequence[Lemma]) -> list[Operator]:
    shown = (own for lemma in lemmas for own in formulas_of(lemma.statement))
    return [own for own in definitions_in([*shown, *written_terms(lemmas)], {}) if own not in IN_AXIOMS]


@cache
def _assumed(lemma: Lemma) -> list[Axiom]:
    return [own for formula, own in AXIOMS.items() if formula in checked(lemma).assumptions and not is_of_analysis(own)]


def _statements(lemmas: Sequence[Lemma], proofs: Proofs) -> Iterator[str]:
    yield comment("What each lemma says.")
    yield "From Horoball Require Export Facts Notions."
    for own in lemmas:
        head = f"Definition {proofs.statement_name(own)} {{M : Manifold}} : Prop :="
        yield f"{head}\n{stated(own.statement, proofs.names)}."


def _batches(proved: Iterable[Proved]) -> Iterator[list[str]]:
    texts, size, has_goals = dict[str, None](), 0, False

    def finished() -> list[str]:
        about = comment("The kernel's derivations, rule by rule. They are for Coq, and not for a reader.")
        return [about, f"From Horoball Require Import {'Goals ' * has_goals}Replay Lemmas.", *texts]

    for own in proved:
        new = [text for text in (*(step.text for step in own.steps), own.text) if text not in texts]
        texts, size, has_goals = texts | dict.fromkeys(new), size + sum(map(len, new)), has_goals or bool(own.goals)
        if size > _FILE_SIZE:
            yield finished()
            texts, size, has_goals = {}, 0, False
    if texts:
        yield finished()


def _links(lemmas: Sequence[Lemma], proofs: Proofs, modules: Iterable[str]) -> Iterator[str]:
    def given(own: Axiom | Lemma) -> str:
        if isinstance(own, Lemma):
            return f"({' '.join([proofs.name(own, 'linked'), 'M', *map(given, _assumed(own))])})"
        return f"(@{language.proved_name(own, proofs.names)} M)" if is_of_analysis(own) else proofs.name(own, "given")

    yield comment("Each proof is handed the lemmas that it cites, and the facts of analysis.")
    yield f"From Horoball Require Import {' '.join([*modules, 'Analysis', 'Lemmas'])}."
    for lemma in lemmas:
        head = "".join(f" ({given(own)} : @{proofs.statement_name(own)} M)" for own in _assumed(lemma))
        proof = " ".join([proofs.name(lemma, "proof"), "M", *map(given, premises(lemma))])
        opening = f"Lemma {proofs.name(lemma, 'linked')} (M : Manifold){head} : @{proofs.statement_name(lemma)} M."
        yield f"{opening}\nProof. exact ({proof}). Qed."


def _theorems(wanted: Sequence[Wanted], proofs: Proofs) -> Iterator[str]:
    names = proofs.names
    yield comment(
        "The theorems. Their words are defined in Numbers.v, Language.v and Notions.v. Each proof names the hypotheses "
        "that it uses, and Consistency.v shows that these have a model."
    )
    yield "From Horoball Require Import Links Notions."
    yield "Section OneManifold.\nContext {M : Manifold}."
    used = {axiom for own in wanted for axiom in _assumed(own.lemma)}
    for axiom in (own for own in AXIOMS.values() if own in used):
        head = f"Hypothesis {proofs.name(axiom, 'hypothesis')} :"
        yield f"{comment(f'A {axiom.kind}: {axiom.source}.')}\n{head}\n{stated(axiom.statement, names)}."
    for own in wanted:
        hypotheses = (proofs.name(axiom, "hypothesis") for axiom in _assumed(own.lemma))
        proof = " ".join([proofs.name(own.lemma, "linked"), "M", *hypotheses])
        opening = f"{comment(f'{own.id}: {own.title}')}\nTheorem {names(own, own.id)} :"
        yield f"{opening}\n{stated(own.lemma.statement, names)}.\n{wrapped(f'Proof. exact ({proof}). Qed.')}"
    yield "End OneManifold."


def _obstacle(lemma: Lemma, proofs: Proofs, known: dict[Lemma, str]) -> str:
    """Why Coq cannot be given its proof, or nothing. Those of the lemmas that it cites are `known`."""
    if inherited := next(filter(None, (known[own] for own in replayed(lemma).cited)), ""):
        return inherited
    try:
        proofs.of(lemma)
    except Unsupported as error:
        return f"a step of {lemma.name if lemma.is_stored else 'its proof'} cannot be written for Coq: {error}"
    return ""


def project(claims: Sequence[Wanted]) -> Project:
    """The kernel must accept each lemma."""
    lemmas = [*_closure((own.lemma for own in claims), {})]
    proofs, obstacles = Proofs(names := _names(lemmas)), dict[Lemma, str]()
    for lemma in lemmas:
        obstacles[lemma] = _obstacle(lemma, proofs, obstacles)
    wanted = [own for own in claims if not obstacles[own.lemma]]
    lemmas = [*_closure((own.lemma for own in wanted), {})]
    goals = {goal.text: None for lemma in lemmas for goal in proofs.of(lemma).goals}
    batches = {f"Proofs{n}": own for n, own in enumerate(_batches(map(proofs.of, lemmas)), 1)}
    modules: dict[str, Iterable[str]] = {
        "Language": language.language(language.first_names()),
        "Facts": language.facts(language.first_names()),
        "Consistency": language.consistency(language.first_names()),
        "Notions": [
            comment("The other words that the statements and proofs use."),
            "From Horoball Require Export Language.",
            *language.defined(_notions(lemmas), names),
        ],
        "Lemmas": _statements(lemmas, proofs),
        "Goals": [
            comment("What the kernel's decision procedures showed, proved from Coq's libraries."),
            "From Horoball Require Import Elementary.",
            *goals,
        ],
        **batches,
        "Links": _links(lemmas, proofs, batches),
        "Theorems": _theorems(wanted, proofs),
    }
    files = {path.name: path.read_text("utf-8") for path in sorted(SOURCES.glob("*.v"))}
    files |= {f"{name}.v": "\n\n".join(parts) + "\n" for name, parts in modules.items()}
    digests = {own.id: store.digest(own.lemma.statement.formula) for own in wanted}
    listing = {"format": FORMAT, "kind": MARK, "theorems": digests}
    files |= {
        "_CoqProject": "\n".join(["-Q . Horoball", "-arg -noglob", *files, ""]),
        "Makefile": _MAKEFILE,
        LISTING: json.dumps(listing, indent=1) + "\n",
    }
    left_out = {own.id: obstacles[own.lemma] for own in claims if obstacles[own.lemma]}
    return Project(files, [own.id for own in wanted], left_out)
