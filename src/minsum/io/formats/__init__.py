"""One module for each kind of source. `minsum.io.sources` chooses among them."""
