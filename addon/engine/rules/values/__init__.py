"""Numbers, truths and lists that are not known yet, and the arithmetic and logic on them."""
