"""Which of the library's classes an object behaves as."""

from collections.abc import Collection

# A subclass may have its own constructor and its own text. Python itself fills in the other names.
_HARMLESS = frozenset(
    {"__init__", "__repr__", "__str__", "_describe"}
    | {"__module__", "__doc__", "__dict__", "__weakref__", "__slots__", "__annotations__"}
    | {"__abstractmethods__", "_abc_impl", "__firstlineno__", "__static_attributes__", "__slotnames__"}
)


class UnknownKind(TypeError):
    """An object behaves as none of the known classes. The text names its class, and what that overrides."""


def kind_of(thing: object, kinds: Collection[type]) -> type:
    """The nearest of its classes among `kinds`, provided that nothing of that class has been overridden."""
    classes, name = type(thing).__mro__, type(thing).__name__
    if (kind := next((own for own in classes if own in kinds), None)) is None:
        raise UnknownKind(name)
    inherited = {key for own in kind.__mro__ for key in vars(own)}
    changed = {key for own in classes if own not in kind.__mro__ for key in vars(own)} & inherited
    changed |= {key for key in vars(thing) if callable(getattr(kind, key, None))}
    if overridden := sorted(changed - _HARMLESS):
        raise UnknownKind(f"{name}, which overrides `{overridden[0]}` of {kind.__name__}")
    return kind
