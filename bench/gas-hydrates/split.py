"""Divide the sources of the hydrate measurements into training and held-out ones.

The rule sees names, phases and counts of rows, and never a deviation. Sources are taken in the order
of the SHA-256 of their names. First each system with several sources gives up one; then more follow
until a third of all are held out. A source is passed over if training would otherwise lose

- over half the rows of a system of one or two gases in pure water, or of an inhibitor,
- over half the rows of a pure gas above 20 MPa, or
- all the rows of a pure gas over ice, or of a pure liquefied gas.

Usage: python3 split.py > held-out.txt
"""

import csv
import hashlib
from collections import Counter, defaultdict
from pathlib import Path

HYDRATE = Path(__file__).resolve().parents[3] / "shared" / "outside" / "hydrate"
INHIBITORS = ("meg", "methanol")


def main() -> None:
    systems: dict[str, Counter[str]] = defaultdict(Counter)
    keep_half: dict[str, Counter[str]] = defaultdict(Counter)
    keep_some: dict[str, Counter[str]] = defaultdict(Counter)
    for path in sorted(HYDRATE.glob("*.csv")):
        parts = path.stem.split("-")
        with path.open() as file:
            for row in csv.DictReader(file):
                if path.stem == "natural-gas" or float(row["T [K]"]) < 240 or float(row["P [MPa]"]) > 100:
                    continue
                source = row["source"]
                systems[path.stem][source] += 1
                if parts[-1] in INHIBITORS:
                    keep_half[parts[-1]][source] += 1
                elif len(parts) <= 2:
                    keep_half[path.stem][source] += 1
                if len(parts) == 1 and float(row["P [MPa]"]) > 20:
                    keep_half[path.stem + " compressed"][source] += 1
                if len(parts) == 1 and row["phases"] in ("I-H-V", "Lw-H-L"):
                    keep_some[path.stem + row["phases"]][source] += 1

    sources = sorted({s for rows in systems.values() for s in rows}, key=lambda s: hashlib.sha256(s.encode()).digest())
    held: set[str] = set()

    def can_hold(source: str) -> bool:
        def left(rows: Counter[str]) -> int:
            return sum(n for s, n in rows.items() if s != source and s not in held)

        return all(2 * left(r) >= sum(r.values()) for r in keep_half.values()) and all(map(left, keep_some.values()))

    for rows in systems.values():
        if len(rows) > 1 and held.isdisjoint(rows):
            held.update([s for s in sources if s in rows and can_hold(s)][:1])
    for source in sources:
        if 3 * len(held) < len(sources) and can_hold(source):
            held.add(source)
    print("\n".join(sorted(held)))


if __name__ == "__main__":
    main()
