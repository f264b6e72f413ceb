"""How large a case may be. Each limit is far above real use; docs/limits.md lists them for users."""

MEGABYTE = 1_000_000

CASE_BYTES = 2 * MEGABYTE
IMAGE_BYTES = 20 * MEGABYTE
HISTORY_BYTES = 400 * MEGABYTE
WORKBOOK_BYTES = 500 * MEGABYTE  # unpacked
WORKBOOK_TEXT_BYTES = 50 * MEGABYTE  # unpacked, all but its sheets: strings and styles
SHEET_CELLS = 10_000_000
ATTACHED_BYTES = 1000 * MEGABYTE  # all the named files together

NESTING = 16  # open brackets, or parts of a dotted key
NAME_CHARACTERS = 80
LINE_CHARACTERS = 1000  # a title, a label, a file's name
PROSE_CHARACTERS = 100_000

SECTIONS = 2000
BLOCKS = 1000  # in one section
GIVEN = 10_000  # in one section
PARAMETERS = 10_000
CALCS = 10_000
CHECKS = 10_000
SEGMENTS = 200
SHAFT_LOADS = 200
SUPPORTS = 20
ALTERNATIVES = 100
SWEEPS = 100
SWEEP_AXES = 10
SWEEP_COLUMNS = 50
SWEEP_POINTS = 100_000  # all the sweeps together
DRAWINGS = 100
REVISIONS = 1000
CHAPTERS = 1000
TEXTS = 10_000
LIVE_VALUES = 10_000  # in all the prose of one file
TABLES = 200
TABLE_BYTES = 2 * MEGABYTE
TABLE_ROWS = 10_000
TABLE_COLUMNS = 50
USES = 500  # in one file
SHEET_DEPTH = 8  # sheets within sheets
USED_STEPS = 50_000  # of all the uses together, nested ones too

# Faults reported in one go. Each may cost a search for a suggestion, and each syntax error a new pass over the file.
REFUSALS = 100
SYNTAX_ERRORS = 50
REREAD_CHARACTERS = 4 * CASE_BYTES
