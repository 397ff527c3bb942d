import { createHash } from 'node:crypto';
import type { OpenApi, Operation, Schema } from './openapi';

// The OpenAPI document as one page with no script, which loads nothing and so works offline.

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 60rem; margin: 0 auto; padding: 1rem }
section { border-top: 1px solid #8886; margin-top: 1.5rem }
h3, code { font-family: ui-monospace, monospace; overflow-wrap: anywhere }
table { border-collapse: collapse; width: 100%; font-size: 0.9rem }
th, td { text-align: left; vertical-align: top; padding: 0.25rem 0.75rem 0.25rem 0; border-bottom: 1px solid #8883 }
td:first-child { white-space: nowrap }
nav ul { columns: 22rem; padding: 0; list-style: none }
`;

/** Lets this one style sheet through the content security policy. */
export const DOCS_STYLE_HASH = `sha256-${createHash('sha256').update(STYLE).digest('base64')}`;

const html = (text: string | undefined = ''): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function typeOf(schema: Schema): string {
  const { $ref, anyOf, items, properties } = schema;
  const name = $ref?.split('/').at(-1);
  if (name) return `<a href="#${name}">${name}</a>`;
  const words = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (words) return words.map((word) => `<code>${html(String(word))}</code>`).join(' or ');
  if (anyOf) return anyOf.map(typeOf).join(' or ');
  if (items) return `list of ${typeOf(items as Schema)}`;
  if (!properties) return html(schema.format ?? [schema.type ?? 'any'].flat().join(' or '));
  return `{ ${Object.entries(properties)
    .map(([field, type]) => `${field}: ${typeOf(type as Schema)}`)
    .join(', ')} }`;
}

interface Field {
  readonly name: string;
  readonly required?: boolean;
  readonly description?: string;
  readonly schema: Schema;
}

function table(heading: string, fields: readonly Field[]): string {
  const rows = fields.map(
    ({ name, required, schema, description }) =>
      `<tr><td><code>${html(name)}</code>${required ? '' : '?'}<td>${typeOf(schema)}<td>${html(description)}`,
  );
  return rows.length === 0 ? '' : `<table><tr><th>${heading}<th>Type<th>Meaning${rows.join('')}</table>`;
}

function operationSection(title: string, operation: Operation): string {
  const { operationId, summary, description, parameters, requestBody, responses } = operation;
  const [media, answer] = Object.entries(responses[200].content)[0] ?? [];
  const json = requestBody?.content['application/json'];
  return `<section id="${operationId}"><h3>${html(title)}</h3><p>${html(summary)} ${html(description)}</p>
${table('Parameter', parameters)}
${requestBody ? `<p>Body: ${html(requestBody.description)} ${json ? `A ${typeOf(json.schema)}.` : ''}</p>` : ''}
<p>Answer: ${answer && media === 'application/json' ? typeOf(answer.schema) : html(media)}</p></section>`;
}

function schemaSection([title, { description, properties = {}, required = [] }]: [string, Schema]): string {
  const fields = Object.entries(properties as Record<string, Schema>).map(([name, schema]) => {
    return { name, schema, required: required.includes(name), description: schema.description };
  });
  return `<section id="${title}"><h3>${title}</h3><p>${html(description)}</p>${table('Field', fields)}</section>`;
}

export function docsPage({ info, paths, components }: OpenApi): string {
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation] as const),
  );
  const links = operations.map(([title, { operationId }]) => `<li><a href="#${operationId}">${html(title)}</a>`);
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${html(info.title)}</title><link rel="icon" href="data:,"><style>${STYLE}</style>
<main><h1>${html(info.title)}</h1><p>${html(info.description)} An error is a <a href="#Problem">Problem</a>.
A name with ? may be left out. For tools there is <a href="openapi.json">openapi.json</a>.</p>
<nav><ul>${links.join('')}</ul></nav>
<h2>Routes</h2>${operations.map(([title, operation]) => operationSection(title, operation)).join('\n')}
<h2>Types</h2>${Object.entries(components.schemas).map(schemaSection).join('\n')}</main></html>`;
}
