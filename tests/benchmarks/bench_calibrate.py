"""How often calibration's 95 % intervals hold the truth, on synthetic data"""

import tempfile
from pathlib import Path
from time import process_time

from tests.studies.calibration_data import DRYNESS, DUTY, TRUTH, covered

HEADER = ("Weights", "Repeats", *TRUTH, "Processor time of a fit")
STUDIES = (("estimated", 300, None), ("given", 100, {DRYNESS: "1 %", DUTY: "30 W"}))


def rows(options):
    with tempfile.TemporaryDirectory() as folder:
        for weights, repeats, given in STUDIES:
            began = process_time()
            shares = covered(Path(folder), range(repeats), given).mean(axis=0)
            each = f"{(process_time() - began) / repeats:.2f} s"
            yield weights, str(repeats), *(f"{100 * share:.1f} %" for share in shares), each
