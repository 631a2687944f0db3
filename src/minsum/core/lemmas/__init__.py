"""One checker for each lemma. A certificate stands without them."""
