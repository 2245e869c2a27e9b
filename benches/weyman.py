#!/usr/bin/env python3
"""Times `--formula weyman` beside the default, and says where the default takes a hybrid matrix itself."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from generated import patch, with_parameters
from measure import in_turns
from peers import script
from table import figure, header, row

CASES = {
    "bicubic patch": patch(3),
    "biquartic patch": patch(4),
    "3 conics, 6 parameters": with_parameters(2, 2, 6),
    "3 cubics, 4 parameters": with_parameters(2, 3, 4),
    "3 quartics, 3 parameters": with_parameters(2, 4, 3),
    "3 sextics, 2 parameters": with_parameters(2, 6, 2),
    "4 quadrics, 3 parameters": with_parameters(3, 2, 3),
}
LIMIT = 300


def main() -> None:
    program = os.path.abspath(sys.argv[1])
    header("<Over the integers", "Default, s", "<Its route", "`--formula weyman`, s")
    for name, text in CASES.items():
        with tempfile.TemporaryDirectory() as directory:
            command = [program, script(Path(directory), "input.txt", text)]
            default, weyman = in_turns([command, [*command, "--formula", "weyman"]], LIMIT)
            log = subprocess.run([*command, "--verbose"], capture_output=True, text=True, check=True).stderr
        if default.output != weyman.output:
            raise SystemExit(f"{name}: the answers differ")
        routes = re.findall("^route: (.*(?:at each point|on each line))", log, re.MULTILINE)
        row(name, figure(default.seconds), routes[-1], figure(weyman.seconds))


if __name__ == "__main__":
    main()
