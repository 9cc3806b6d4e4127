"""Limits on input, far above any real file, so that a hostile or broken one fails early."""

MEGABYTE = 1024 * 1024

RECORD_BYTES = 16 * MEGABYTE
NESTING = 256
# libxml2's own limit.
XML_TEXT_BYTES = 10_000_000
# A row's cells beyond these columns are far ones. A few rows may have them.
COLUMNS, FAR_CELLS = 1024, 10_000_000
# Excel has no more.
SHEET_ROWS = 1_048_576
UNPACKED_BYTES = 16 * 1024 * MEGABYTE
# A packed file may grow this many times, or to UNPACKED_FREELY if that is more.
UNPACKED_RATIO = 200
UNPACKED_FREELY = 64 * MEGABYTE


def unpacked_limit(packed: int) -> int:
    return min(UNPACKED_BYTES, max(UNPACKED_FREELY, packed * UNPACKED_RATIO))
