"""Formulas as MathML, which browsers show without scripts or a network."""

import re
from typing import Any
from xml.etree import ElementTree

import sympy as sp
from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from ..calculus import vectors
from ..calculus.vectors import Vector

_ACTIVE = {"href", "style", "class", "id", "src"}
_BARS = {"&#x0007C;", "&#x02016;"}


def latex(value: Any) -> str:
    """A derived scalar, vector or matrix polynomial."""
    if not isinstance(value, Vector):
        words = {
            symbol: rf"\,\mathrm{{{symbol.name}}}\,"  # or its letters would read as a product
            for symbol in sp.sympify(value).free_symbols
            if re.fullmatch("[A-Za-z]{2,}", sp.latex(symbol))
        }
        return vectors.latex(value, symbol_names=words).replace(r"\operatorname", r"\mathrm")
    text = ""
    for name, factor in value.terms.items():
        negative = factor.could_extract_minus_sign()
        size = -factor if negative else factor
        coefficient = "" if size == 1 else rf"\left({latex(size)}\right)" if size.is_Add else latex(size)
        text += rf"{' - ' if negative else ' + '}{coefficient}\, \mathbf{{{sp.latex(name)}}}"
    return text.removeprefix(" + ")


def mathml(formula: str) -> Markup:
    """The converter passes over what it does not know in silence, so its output is checked."""
    element = convert_to_element(formula, display="block")
    for part in element.iter():  # links, styles and ids are no part of a formula
        part.attrib = {name: value for name, value in part.attrib.items() if name not in _ACTIVE}
    for operator in element.iter("mo"):
        if operator.text in _BARS:  # a browser would space them as relations
            operator.attrib |= {"lspace": "0", "rspace": "0"}
    text = ElementTree.tostring(element, encoding="unicode")
    text = text.replace("&amp;#x", "&#x")  # it leaves character references as text
    if "\\" in "".join(ElementTree.fromstring(text).itertext()):
        raise ValueError(f"cannot typeset {formula}")
    return Markup(text)


def typeset(formula: str) -> Markup:
    """For a user's formula, which is shown as text if it cannot be typeset."""
    try:
        return mathml(formula)
    except Exception:  # the converter's errors share no base
        return Markup("<code>{}</code>").format(formula)
