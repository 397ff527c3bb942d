import { MAX_FIELD, MAX_LINE, MAX_XML_DEPTH } from '../limits';
import { Unreadable } from '../unreadable';
import { withLine } from './decode';

/** Elements are known by their names without a prefix. `path` holds those around the one in hand. */
export interface XmlVisitor {
  open?(name: string, attributes: Readonly<Record<string, string>>, path: readonly string[], line: number): void;
  /** `text` is what came after the element's last child, or all of it. */
  close?(name: string, text: string, path: readonly string[]): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Streams a document past a visitor, and pauses after each chunk. It must be whole, and declare no entities. */
export async function* visitXml(chunks: AsyncIterable<string>, visitor: XmlVisitor): AsyncGenerator<void> {
  const { default: sax } = await import('sax');
  const options = { position: true, strictEntities: true };
  const parser = sax.parser(true, options);
  const path: string[] = [];
  let [text, lastTag, roots] = ['', 0, 0];
  const refuse = (cause: string): never => {
    throw new Unreadable(cause, parser.line + 1);
  };

  parser.onerror = ({ message }) => refuse(`the XML is cut off or damaged (${message.split('\n', 1)[0]})`);
  parser.ondoctype = () => refuse('the XML has a DOCTYPE, whose entities are not expanded');
  parser.ontext = parser.oncdata = (more) => {
    if ((text += more).length > MAX_FIELD) refuse(`the XML has a text of over ${MAX_FIELD} characters`);
  };
  parser.onopentag = (tag) => {
    if (path.length >= MAX_XML_DEPTH) refuse(`the XML is nested over ${MAX_XML_DEPTH} deep`);
    if (path.length === 0 && ++roots > 1) refuse('the XML has a second root element');
    const name = localName(tag.name);
    visitor.open?.(name, tag.attributes as Record<string, string>, path, parser.line + 1);
    path.push(name);
    text = '';
    lastTag = parser.position;
  };
  parser.onclosetag = () => {
    const name = path.pop() ?? '';
    visitor.close?.(name, text, path);
    text = '';
    lastTag = parser.position;
  };

  for await (const chunk of withLine(chunks, () => parser.line + 1)) {
    parser.write(chunk);
    if (parser.position - lastTag > MAX_LINE) refuse(`the XML has a tag or a comment of over ${MAX_LINE} characters`);
    yield;
  }
  if (roots === 0) refuse('the XML is cut off or damaged (it has no element)');
  parser.close();
}

export async function visitAllXml(chunks: AsyncIterable<string>, visitor: XmlVisitor): Promise<void> {
  const steps = visitXml(chunks, visitor);
  while (!(await steps.next()).done);
}

/** A copy. A part of a string keeps the whole alive, and here the whole is a chunk of the file. */
export const detached = (text: string): string => (text.length < 13 ? text : structuredClone(text));
