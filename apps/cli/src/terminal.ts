import { printable } from '@ajuste/formats';

/** The lines, each ended, with no other control character left in them. */
export function printableText(lines: readonly string[]): string {
  return lines.map((line) => `${printable(line)}\n`).join('');
}

const CLEAR_LINE = '\r\u001b[K';
let statusShown = false;

/** A line on the terminal that the next one replaces. An empty one clears it. */
export function showStatus(line: string): void {
  if (!process.stderr.isTTY || (line === '' && !statusShown)) return;
  process.stderr.write(CLEAR_LINE + line);
  statusShown = line !== '';
}

/** A line, or a list of any length. */
export type Lines = string | readonly string[];

function write(stream: NodeJS.WriteStream, lines: readonly Lines[]): void {
  showStatus('');
  stream.write(printableText(lines.flat()));
}

/** Prints a result on standard output. */
export function print(...lines: readonly Lines[]): void {
  write(process.stdout, lines);
}

/** Prints warnings and errors on standard error. */
export function tell(...lines: readonly Lines[]): void {
  write(process.stderr, lines);
}

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** `1 fact`, `1,200 facts`, whatever the locale. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? one : many}`;
}

export function isClosedPipe(error: unknown): boolean {
  return (error as NodeJS.ErrnoException | undefined)?.code === 'EPIPE';
}

/** When a reader such as `head` leaves, the command still finishes its work and keeps its exit status. */
export function ignoreClosedPipes(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: Error) => {
    if (isClosedPipe(error)) return;
    tell(`Cannot write to standard output: ${error.message}`);
    process.exit(1);
  });
}
