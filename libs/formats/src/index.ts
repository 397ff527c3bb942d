export type { ReadOptions } from './options';
export { COLUMNS, type Column } from './output/columns';
export { printable } from './output/printable';
export { REPORT_FORMATS, writeReport, type ReportFormat } from './output/write-report';
export { readFacts, readLines, readPublished } from './read';
