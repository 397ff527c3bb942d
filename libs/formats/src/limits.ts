// Each is far above real use, and low enough that a file past it is refused in seconds and in little memory.

const MB = 1024 * 1024;

/** Characters in a line, a row with quoted line breaks, a JSON value or an XML tag. */
export const MAX_LINE = MB;
/** Characters in a line of an exported log, which holds a whole record. */
export const MAX_LOG_LINE = 16 * MB;
/** Characters in a cell or an XML text. Excel's own limit is half of this. */
export const MAX_FIELD = 65_536;
export const MAX_COLUMNS = 1000;
/** Rows in which a table's header must lie. */
export const MAX_TITLE_ROWS = 50;
/** Problems, or warnings, listed for a file. Reading stops at the last problem. */
export const MAX_LISTED = 1000;
/** Rows that `reconcile` takes from a file, or that a reader must hold until the file's end. */
export const MAX_HELD_ROWS = 500_000;

/** All the entries of a zip and of the zips in it. */
export const MAX_UNZIPPED_BYTES = 4096 * MB;
/** A zip inside a zip, or a pipe, is copied to a temporary file. */
export const MAX_SPOOLED_BYTES = 1024 * MB;
export const MAX_ZIP_ENTRIES = 10_000;
export const MAX_ZIP_DEPTH = 4;
export const MAX_XML_DEPTH = 64;
export const MAX_JSON_DEPTH = 64;

export const MAX_HTML_CHARACTERS = 8 * MB;
/** Deep, as a page need not close its tags. */
export const MAX_HTML_DEPTH = 5000;

/** A workbook's distinct texts, which are held while its sheets stream. */
export const MAX_SHARED_TEXTS = 2_000_000;
export const MAX_SHARED_CHARACTERS = 32 * MB;
/** Styles, number formats, sheets or links of a workbook. */
export const MAX_WORKBOOK_ITEMS = 100_000;
export const MAX_XLS_BYTES = 8 * MB;

export const inMegabytes = (bytes: number): string => `${bytes / MB} MB`;
