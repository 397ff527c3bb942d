/** Why the rest of a file cannot be read. Whoever knows the file's name makes a `Refusal` of it. */
export class Unreadable extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

const MAX_QUOTED = 40;

/** A user's text, short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
