import { MAX_JSON_DEPTH, MAX_LINE } from '../limits';
import { messageOf, Unreadable } from '../unreadable';
import { withLine } from './decode';
import { withPlainNewlines, type Line } from './lines';

/** What may stand before the first object, between two and after the last, without its white space. */
export interface Surroundings {
  readonly before: RegExp;
  readonly between: string;
  readonly after: RegExp;
  /** How many brackets are open around the objects. */
  readonly depth: number;
}

export const ARRAY: Surroundings = { before: /^\[$/, between: ',', after: /^\]$/, depth: 1 };
export const SEQUENCE: Surroundings = { before: /^$/, between: '', after: /^$/, depth: 0 };

const MAX_SURROUNDING = 4096;

/** Finds where each object of a large JSON text starts and ends, so that they are parsed one at a time. */
class ObjectSplitter {
  line = 1;
  #depth = 0;
  #inString = false;
  #escaped = false;
  #count = 0;
  /** What has come since the last object. */
  #gap = '';
  #open: { line: number; text: string } | undefined;

  constructor(private readonly around: Surroundings) {}

  split(chunk: string): Line[] {
    const objects: Line[] = [];
    let from = 0;
    for (let at = 0; at < chunk.length; at++) {
      const char = chunk.charAt(at);
      if (char === '\n') this.line++;
      if (!this.#open && !this.#inString && char === '{' && this.#depth === this.around.depth) {
        this.#begin();
        from = at;
      }
      this.#follow(char);
      if (!this.#open) {
        if (char > ' ' && (this.#gap += char).length > MAX_SURROUNDING) throw this.#misshapen();
      } else if (this.#depth === this.around.depth) {
        objects.push(this.#extend(this.#open, chunk.slice(from, at + 1)));
        this.#open = undefined;
      }
    }
    if (this.#open) this.#extend(this.#open, chunk.slice(from));
    return objects;
  }

  end(): void {
    if (this.#open || this.#depth > 0) throw new Unreadable('the JSON is cut off', this.#open?.line ?? this.line);
    const { before, after, depth } = this.around;
    const gap = this.#gap;
    const opened = this.#count > 0 || depth === 0 ? 0 : gap.indexOf('[') + 1;
    if (!after.test(gap.slice(opened)) || (this.#count === 0 && !before.test(gap.slice(0, opened)))) {
      throw this.#misshapen();
    }
  }

  #begin(): void {
    const fits = this.#count++ === 0 ? this.around.before.test(this.#gap) : this.#gap === this.around.between;
    if (!fits) throw this.#misshapen();
    this.#gap = '';
    this.#open = { line: this.line, text: '' };
  }

  #follow(char: string): void {
    if (this.#escaped) this.#escaped = false;
    else if (char === '"') this.#inString = !this.#inString;
    else if (this.#inString) this.#escaped = char === '\\';
    else if (char === '}' || char === ']') this.#depth--;
    else if ((char === '{' || char === '[') && ++this.#depth > MAX_JSON_DEPTH) {
      throw new Unreadable(`the JSON is nested over ${MAX_JSON_DEPTH} deep`, this.line);
    }
  }

  #extend(object: { line: number; text: string }, text: string): Line {
    object.text += text;
    if (object.text.length <= MAX_LINE) return object;
    throw new Unreadable(`a JSON object is over ${MAX_LINE} characters long`, object.line);
  }

  #misshapen(): Unreadable {
    return new Unreadable('is not a well-formed list of JSON objects', this.line);
  }
}

/** Batches of the texts of the objects. */
export async function* jsonObjects(chunks: AsyncIterable<string>, around: Surroundings): AsyncGenerator<Line[]> {
  const splitter = new ObjectSplitter(around);
  for await (const chunk of withLine(withPlainNewlines(chunks), () => splitter.line)) yield splitter.split(chunk);
  splitter.end();
}

export const notJson = (error: unknown): string => `is not JSON: ${messageOf(error)}`;

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;

/** An object's strings and numbers, all as text, so that no number passes through a binary float. */
export function textFields({ line, text }: Line): Map<string, string> {
  try {
    JSON.parse(text);
  } catch (error) {
    throw new Unreadable(notJson(error), line);
  }
  const exact = text.replace(STRING_OR_NUMBER, (token) => (token.startsWith('"') ? token : `"${token}"`));
  const entries = Object.entries(JSON.parse(exact) as Record<string, unknown>);
  return new Map(entries.flatMap(([name, value]) => (typeof value === 'string' ? [[name, value.trim()]] : [])));
}
