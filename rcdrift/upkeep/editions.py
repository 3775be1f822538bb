"""Which of two installations that share a catalogue is the newer. Only that one may write to it."""

import hashlib
import json
from dataclasses import asdict, dataclass, field

from rcdrift.upkeep import fingerprints
from schema.bulk import Connection, read_setting, write_setting

# Raised with each release that computes anything differently; tests/promises checks that.
NUMBER = 2


def _whole(parts: dict[str, str]) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Edition:
    """The code that computed what a catalogue holds.

    Edited copies of one release share a number. Among them the one that the catalogue has not seen is the
    newer, so `replaced` lists those that it has.
    """

    number: int = 0
    files: str = ""
    parts: dict[str, str] = field(default_factory=dict)
    replaced: list[str] = field(default_factory=list)

    @classmethod
    def stored(cls, connection: Connection) -> "Edition":
        known = json.loads(read_setting(connection, "edition") or "{}")
        return cls(**{name: known[name] for name in asdict(cls()) if name in known})

    @property
    def is_ours(self) -> bool:
        if self.number != NUMBER:
            return False
        return self.files == fingerprints.of_files() or self.parts == fingerprints.of_parts()

    @property
    def is_newer(self) -> bool:
        if self.number != NUMBER:
            return self.number > NUMBER
        return not self.is_ours and _whole(fingerprints.of_parts()) in self.replaced

    @property
    def outdated(self) -> set[str]:
        """The parts that this installation computes differently."""
        return {name for name, digest in fingerprints.of_parts().items() if self.parts.get(name) != digest}

    def replace_with_ours(self, connection: Connection) -> None:
        replaced = [*self.replaced, _whole(self.parts)] if self.number == NUMBER else []
        ours = Edition(NUMBER, fingerprints.of_files(), fingerprints.of_parts(), replaced)
        write_setting(connection, "edition", json.dumps(asdict(ours)))
