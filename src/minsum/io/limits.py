"""How much input minsum takes. Each limit lies above real use, and is refused at once."""

MAX_BYTES = 256 * 2**20
MAX_CERTIFICATE_BYTES = 2**30
MAX_ROWS = 3_000_000
MAX_CELLS = 30_000_000
MAX_COLUMNS = 16_384
MAX_NESTING = 32
