"""Timed regular expressions: from text to a plan, and from a plan and its counts to a score."""
