"""Making hits from what is in the picture: markers, cuts, animation and the shots inside a movie."""
