"""Turns a script's tree into closures. Every name is looked up here, once, and never while playing."""
