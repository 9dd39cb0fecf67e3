"""What several test modules share. Nothing in here uses Cuesmith's own code to find an answer."""
