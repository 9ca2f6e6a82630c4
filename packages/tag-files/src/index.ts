export { ImportError, type Imported, type ImportOptions, importTags } from "./exports/import-tags.js";
export { LONGEST_INTERVAL_MS, MAX_NAME_LENGTH, MAX_TAGS } from "./limits.js";
export { cellsOfLine, DELIMITERS, declaredDelimiter, linesOf, readRecords } from "./records.js";
export type { Remark, Report } from "./report.js";
export { foldWord } from "./tag-file/columns.js";
export { numberReader } from "./tag-file/numbers.js";
export { readTagFile } from "./tag-file/read-tag-file.js";
export type { RowSettings } from "./tag-file/tag-rows.js";
export { readTextFile } from "./text-file.js";
