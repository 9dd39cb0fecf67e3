"""The text form of scores and rules."""
