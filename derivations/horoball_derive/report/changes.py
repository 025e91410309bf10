"""What differs between two sets of claim records."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from horoball import InputError

from ..evidence.claim import FORMAT
from ..evidence.verdict import Verdict

Records = Sequence[Mapping[str, Any]]
_MEASURED = ("facts", "witness")


@dataclass(frozen=True)
class Change:
    """Measured figures may differ in their last digits from one machine to the next. Nothing else does."""

    id: str
    kind: str
    detail: str

    @property
    def is_measured(self) -> bool:
        return self.kind == "figures"


def parse(text: str) -> Records:
    """The records of a claims.json, or of `check --json`."""
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: is not JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError("is not a claims.json") from None
    if not isinstance(document, dict) or not isinstance(document.get("claims"), list):
        raise InputError("is not a claims.json: it has no list of claims")
    if document.get("format") != FORMAT:
        raise InputError(f"has the format {document.get('format')!r:.40}, and this version reads {FORMAT}")
    seen = set()
    for number, record in enumerate(document["claims"], 1):
        if not isinstance(record, dict) or not isinstance(record.get("id"), str):
            raise InputError(f"claim {number}: has no id")
        if record.get("verdict") not in list(Verdict):
            raise InputError(f"claim {number}: has the verdict {record.get('verdict')!r:.40}, which is unknown")
        if record["id"] in seen:
            raise InputError(f"claim {number}: repeats the id {record['id']!r:.80}")
        seen.add(record["id"])
    return list(document["claims"])


def _unmeasured(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _unmeasured(part) for key, part in value.items() if key not in _MEASURED}
    return [*map(_unmeasured, value)] if isinstance(value, list) else value


def _between(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[Change]:
    """Keys that the old record lacks are not compared."""
    differing = [key for key in new if key in old and old[key] != new[key]]
    declared = [key for key in differing if key not in _MEASURED and _unmeasured(old[key]) != _unmeasured(new[key])]
    if "verdict" in declared:
        yield Change(new["id"], "verdict", f"{old['verdict']} -> {new['verdict']}")
    if others := [key for key in declared if key != "verdict"]:
        yield Change(new["id"], "edited", ", ".join(others))
    if differing and not declared:
        yield Change(new["id"], "figures", ", ".join(differing))


def changes(old: Records, new: Records) -> list[Change]:
    """Changed verdicts come first, and changed figures last."""
    before, after = ({record["id"]: record for record in json.loads(json.dumps(records))} for records in (old, new))
    found = [
        *(change for name in after if name in before for change in _between(before[name], after[name])),
        *(Change(name, "added", after[name]["verdict"]) for name in after if name not in before),
        *(Change(name, "removed", f"was {before[name]['verdict']}") for name in before if name not in after),
    ]
    return sorted(found, key=lambda change: ("verdict", "added", "removed", "edited", "figures").index(change.kind))
