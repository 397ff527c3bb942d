import { printable } from '@ajuste/formats';

/** Text of several lines, with no other control character left in it. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/** Prints lines of a result on standard output. */
export function print(...lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** Prints counts, warnings and errors on standard error. */
export function tell(...lines: readonly string[]): void {
  process.stderr.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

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
