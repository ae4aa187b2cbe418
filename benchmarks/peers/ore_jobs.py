"""Runs a job of ORE for each line of JSON, in a copy of its folder, and answers with the time and the first NPV."""

import csv
import json
import os
import shutil
import sys
import tempfile
import time
from pathlib import Path

import ORE

for line in sys.stdin:
    asked = json.loads(line)
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(Path(asked["folder"]) / "Input", Path(folder) / "Input")
        os.chdir(folder)
        (output := Path("Output") / asked["job"]).mkdir(parents=True)
        start = time.perf_counter()
        parameters = ORE.Parameters()
        parameters.fromFile(f"Input/ore_{asked['job']}.xml")
        ORE.OREApp(parameters, False).run()
        seconds = time.perf_counter() - start
        with (output / "npv.csv").open() as table:
            npv = float(next(csv.DictReader(table))["NPV"])
        os.chdir(tempfile.gettempdir())
    print("\n" + json.dumps({"ms": 1e3 * seconds, "npv": npv}), flush=True)
