import { parseFact } from '@ajuste/positions';
import { eachOf, type Format } from '../format';
import type { Document } from '../input/documents';
import { ARRAY, jsonObjects, notJson, SEQUENCE } from '../input/json';
import { lines, type Line } from '../input/lines';

function objectsOf(document: Document): AsyncIterable<Line[]> | undefined {
  if (/^\[\s*[{\]]/.test(document.head)) return jsonObjects(document.text(), ARRAY);
  if (/^\{[ \t]*[\r\n]/.test(document.head)) return jsonObjects(document.text(), SEQUENCE);
  return document.head.startsWith('{') ? lines(document.text()) : undefined;
}

/** JSON Lines, or the same objects indented or in an array. */
export const jsonFacts: Format = {
  name: 'a file of facts in JSON',
  open(document, { harvest }) {
    const objects = objectsOf(document);
    if (!objects) return undefined;
    return eachOf(objects, ({ line, text }) => {
      const json = text.trim();
      if (json === '') return;
      let value: unknown;
      try {
        value = JSON.parse(json);
      } catch (error) {
        return harvest.problem(line, { cause: notJson(error) });
      }
      harvest.parsed(parseFact(value), line);
    });
  },
};
