"""Notes, motifs and the languages that write and arrange them."""
