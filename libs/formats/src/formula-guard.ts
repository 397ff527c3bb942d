/** What a spreadsheet would run. Apostrophes before it are guarded too, so that the guard can always be taken off. */
const FORMULA = /^'*[=+\-@\t\r]/;

/** Keeps a text of a CSV file from being a formula. */
export function guarded(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unguarded(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
