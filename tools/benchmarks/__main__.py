"""Prints one subject's rows as a Markdown table."""

import importlib
import sys

VERDICTS = {True: "met", False: "MISSED", None: ""}

subject = sys.argv[1]
rows = importlib.import_module(f".{subject}", __package__).run()
print(f"\n## {subject}\n\n| what | measured | target | |\n|---|---|---|---|")
for row in rows:
    print(f"| {row.what} | {row.measured} | {row.target} | {VERDICTS[row.met]} |", flush=True)
