"""Times `fit run` beside the same fits in NumPy and SciPy, and prints the ratios.

Usage: /usr/bin/python3 bench/scipy/compare.py [CASE...]
"""
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
CASES = ["promoter", "kij", "nrtl", "methane"]
SAME_OPTIMUM = 1e-5  # relative; the two integrate the cell potential by different rules


@dataclass
class Timing:
    seconds: float  # of the whole process
    objective: float


def timed(command: list[str]) -> tuple[float, str]:
    # These settings choose old, slow kernels of OpenBLAS.
    environment = {k: v for k, v in os.environ.items() if k not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")}
    began = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
    return time.perf_counter() - began, done.stdout


def time_product(fit: str, job: str, scratch: Path) -> Timing:
    runs = [timed([fit, "run", job, "--json", "--out", tempfile.mkdtemp(dir=scratch)]) for _ in range(21)]
    return Timing(statistics.median(seconds for seconds, _ in runs), json.loads(runs[0][1])["fits"][0]["objective"])


def time_scipy(case: str, mode: str, check: Path) -> Timing:
    runs = [timed([sys.executable, str(HERE / "fits.py"), case, mode, str(check)]) for _ in range(3)]
    return Timing(statistics.median(seconds for seconds, _ in runs), json.loads(runs[0][1])["objective"])


def beside(product: Timing, scipy: Timing) -> str:
    ratio = f"{scipy.seconds / product.seconds:.0f}"
    if product.objective > scipy.objective * (1 + SAME_OPTIMUM):
        ratio = "none: SciPy's optimum is better"
    return f"{scipy.seconds:.2f} | {scipy.objective:.6g} | {ratio}"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        fit = str(scratch / "fit")
        subprocess.run(["go", "build", "-o", fit, "./cmd/fit"], cwd=HERE.parents[1], check=True)
        print("| fit | thermofit, s | objective | SciPy without a start, s | objective | ratio "
              "| SciPy from a good start, s | objective | ratio |\n|---" + "|--:" * 8 + "|")
        for case in sys.argv[1:] or CASES:
            job, check = str(HERE / "jobs" / f"{case}.toml"), scratch / "check.json"
            check.write_text(timed([fit, "check", job, "--json"])[1])
            product = time_product(fit, job, scratch)
            ratios = " | ".join(beside(product, time_scipy(case, mode, check)) for mode in ("global", "local"))
            print(f"| {case} | {product.seconds:.3f} | {product.objective:.6g} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
