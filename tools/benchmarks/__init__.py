"""One module a subject, each with `run() -> list[Row]`. `tools/dev.py bench` prints the rows."""
