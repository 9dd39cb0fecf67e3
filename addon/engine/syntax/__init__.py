"""The tokens, tree and expression parser that TPL, rules and image formulas share."""
