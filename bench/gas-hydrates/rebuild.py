"""Rerun the fits behind gas-hydrates-1 and the built-in constants of three hydrate models.

It needs Go, and the third-party measurements in ../shared/outside beside the repository. It rewrites

    fluids-fitted.toml                  from fluids.toml
    configs/sets/gas-hydrates-1.toml    from given.toml, fluids-fitted.toml and hydrates.toml
    thermo/hydrate/*-fitted.csv         from hydrates.toml, ballard-sloan.toml and hielscher.toml
    configs/sets/chapoy-2014.toml       its methane, from chapoy.toml
    docs/gas-hydrates.md                its table of deviations

Usage: python3 rebuild.py [STAGE ...], with the stages fluids, hydrates, others and table; all by default.
"""

import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SET = ROOT / "configs" / "sets" / "gas-hydrates-1.toml"
GASES = ["methane", "ethane", "propane", "isobutane", "n-butane", "carbon-dioxide", "nitrogen", "hydrogen-sulfide",
         "isopentane", "n-pentane", "n-hexane", "n-heptane", "n-octane", "n-nonane", "n-decane"]
INHIBITORS = ["methanol", "ethylene-glycol", "propylene-glycol", "glycerol"]
FITTED = "fitted by thermofit for gas-hydrates-1"

Json = dict[str, Any]
Entry = tuple[float | str, str]  # a value and its source


class Product:
    """The fit command, built from the working tree."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch

    def call(self, command: str, job: Path, *flags: str) -> Json:
        binary = self.scratch / "fit"  # built anew, since a stage may have rewritten what it embeds
        subprocess.run(["go", "build", "-o", binary, "./cmd/fit"], cwd=ROOT, check=True)
        start = time.monotonic()
        done = subprocess.run([str(binary), command, str(job), "--json", *flags], capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(f"fit {command} {job.name} ended with {done.returncode}:\n{done.stderr}")
        print(f"fit {command} {job.name}: {time.monotonic() - start:.1f} s", file=sys.stderr)
        result: Json = json.loads(done.stdout)
        return result

    def run(self, job: Path) -> Json:
        fit: Json = self.call("run", job, "--out", str(self.scratch / job.stem))["fits"][0]
        return fit

    def fit(self, name: str) -> dict[str, float]:
        """Return the fitted values to eight digits, which is beyond what the data fix."""
        return {p["path"]: float(f"{p['value']:.8g}") for p in self.run(HERE / name)["parameters"].values()}

    def write(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text)
        return self.scratch / name


def flatten(table: Json, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def assignments(values: dict[str, Any]) -> str:
    return "".join(f"{path} = {json.dumps(value)}\n" for path, value in values.items())


def fit_fluids(product: Product) -> None:
    head = f'# Written by rebuild.py from fluids.toml.\nformat = 1\nsource = "{FITTED}"\n\n[parameters]\n'
    (HERE / "fluids-fitted.toml").write_text(head + assignments(dict(product.fit("fluids.toml"))))


def write_built_in(model: str, job: str, values: dict[str, float], source: str) -> None:
    rows = "".join(f"{path},{value!r},{source}\n" for path, value in values.items())
    head = f"# Written by bench/gas-hydrates/rebuild.py from {job}.\npath,value,source\n"
    (ROOT / "thermo" / "hydrate" / f"{model}-fitted.csv").write_text(head + rows)


def fit_others(product: Product) -> None:
    for model, job in (("ballard", "ballard-sloan.toml"), ("hielscher", "hielscher.toml")):
        write_built_in(model, job, product.fit(job), "refitted by thermofit with SRK")
    chapoy = SET.with_name("chapoy-2014.toml")
    for path, value in product.fit("chapoy.toml").items():
        chapoy.write_text(re.sub(f"^{re.escape(path)} = .*", f"{path} = {value:.6g}", chapoy.read_text(), flags=re.M))


def everything_read(product: Product) -> dict[str, Entry]:
    """Return all that the models read for a mixture of every compound, and the pairs that only other kinds read."""
    columns = [f"y {gas}" for gas in GASES] + [f"w {name} [%]" for name in INHIBITORS] + ["T [K]", "P [MPa]"]
    row = [1 / len(GASES)] * len(GASES) + [5] * len(INHIBITORS) + [280, 5]
    table = product.write("mixture.csv", ",".join(columns) + "\n" + ",".join(map(str, row)) + "\n")
    includes = json.dumps([str(HERE / "given.toml"), str(HERE / "fluids-fitted.toml")])
    job = product.write("mixture.toml", f'include = {includes}\n[[data]]\nfile = "{table.name}"\nkind = "hydrate"\n')
    given = tomllib.loads((HERE / "given.toml").read_text())
    entries: dict[str, Entry] = {
        path: (value, given["sources"].get(path) or given["sources"][path.rpartition(".")[0]])
        for path, value in flatten(given["parameters"])
    }
    for path, read in product.call("check", job)["parameters"].items():
        entries[path] = (json.loads(read["setting"]) if "setting" in read else read["value"], read["source"])
    return entries


def group_sources(entries: dict[str, Entry]) -> dict[str, str]:
    """Give each source once, under the shortest prefix that holds no other."""
    below: dict[str, set[str]] = defaultdict(set)
    prefixes = {path: [path[:m.end()] for m in re.finditer(r"[^.]+", path)] for path in entries}
    for path, (_, source) in entries.items():
        for prefix in prefixes[path]:
            if source != "default" or not path.startswith("kij."):  # a kij's absent terms belong to it
                below[prefix].add(source)
    shortest = (next((p for p in prefixes[path] if len(below[p]) == 1), "") for path in sorted(entries))
    return {json.dumps(prefix): next(iter(below[prefix])) for prefix in shortest if prefix}


def credits(job: str) -> str:
    """Name the sources of a job's training rows, as comment lines."""
    names: set[str] = set()
    for data in tomllib.loads((HERE / job).read_text())["data"]:
        if data.get("test") is not True:
            with (HERE / data["file"]).open() as file:
                names |= {row["source"] for row in csv.DictReader(file)}
    names -= {"not stated", *(HERE / "held-out.txt").read_text().splitlines()}
    lines = re.findall(r"(.{1,114}(?:;|$))\s*", "; ".join(sorted(names)))
    return "".join(f"#   {line}\n" for line in lines)


def fit_hydrates(product: Product) -> None:
    write_built_in("cagespecific", "hydrates.toml", product.fit("hydrates.toml"), FITTED)
    entries = everything_read(product)
    model = tomllib.loads((HERE / "given.toml").read_text())["model"]
    SET.write_text(
        "# Written by bench/gas-hydrates/rebuild.py. docs/gas-hydrates.md has its accuracy and its limits.\n#\n"
        "# The hydrate parameters are fitted to rows of tables compiled in NIST SRD 156 and by Banafi, measured by\n"
        f"{credits('hydrates.toml')}"
        "# The fluid parameters are fitted to rows of these, largely through the NIST ThermoML Archive and NeqSim:\n"
        f"{credits('fluids.toml')}"
        'format = 1\ntitle = "Natural gas hydrates with inhibitors, by the cage-specific model and CPA"\n'
        f'source = "thermofit, gas-hydrates-1"\n\n[model]\n{assignments(model)}\n'
        f"[parameters]\n{assignments({path: entries[path][0] for path in sorted(entries)})}\n"
        f"[sources]\n{assignments(dict(group_sources(entries)))}"
    )


def score(product: Product) -> Json:
    """Score the set on the tables of hydrates.toml, with the structure left to the model, and on Chapoy's points."""
    text = (HERE / "hydrates.toml").read_text()
    tables = re.sub(r"^structure = .*\n", "", text[text.index("[[data]]"):], flags=re.M)
    tables = tables.replace('file = "', f'file = "{HERE}{os.sep}')
    for name in ("methane-propylene-glycol", "methane-glycerol"):
        tables += (f'[[data]]\nfile = "{ROOT}/configs/data/{name}.csv"\nkind = "hydrate"\n'
                   'gas = { methane = 1 }\npredict = "T"\ntest = true\n')
    scores: Json = product.run(product.write("score.toml", f'include = ["{SET.stem}"]\n{tables}'))["data"]
    return scores


def write_table(product: Product) -> None:
    scores = score(product)
    del scores["n-butane"]  # one inferred point, which is met exactly
    lines = ["| system | training | held out | all | Zhu | Multiflash | CSMGem |", "|---|---|---|---|---|---|---|"]
    with (HERE / "published.csv").open() as file:
        systems = list(csv.DictReader(line for line in file if not line.startswith("#")))
    for system in systems:
        tables = [scores.pop(name) for name in system["tables"].split()]
        published = [system[tool] for tool in ("zhu", "multiflash", "csmgem")]
        cells = [system["system"]]
        for roles in (["train"], ["test"], ["train", "test"]):
            parts = [table[role] for table in tables for role in roles if table.get(role)]
            n = sum(part["n"] for part in parts)
            mean = sum(part["n"] * part["T"]["mae"] for part in parts) / max(n, 1)
            short = len(roles) == 2 and published[0] and mean > min(map(float, published))
            cells.append(f"**{mean:.3f}**" if short else f"{mean:.3f}" + f" ({n})" * (len(roles) == 1) if n else "")
        lines.append("| " + " | ".join(cells + published) + " |")
    if scores:
        sys.exit(f"published.csv lacks {', '.join(scores)}")
    page = ROOT / "docs" / "gas-hydrates.md"
    page.write_text(re.sub(r"\| system \| training .*\n(\|.*\n)*", "\n".join(lines) + "\n", page.read_text()))


def main() -> None:
    stages = {"fluids": fit_fluids, "hydrates": fit_hydrates, "others": fit_others, "table": write_table}
    if not set(sys.argv[1:]) <= set(stages):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or stages:
            stages[name](Product(Path(scratch)))


if __name__ == "__main__":
    main()
