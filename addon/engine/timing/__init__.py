"""Clock time, music time and frames."""
