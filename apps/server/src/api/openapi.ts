import { FACT_TYPES, factSchema } from '@ajuste/positions';
import { z } from 'zod';
import { Problem } from './answers';
import { LIMITS } from './limits';
import { DOWNLOAD_MEDIA } from './queries';
import { ROUTES, type Route } from './routes';

export type Schema = z.core.JSONSchema.JSONSchema;
type Content = Record<string, { readonly schema: Schema }>;

export interface Parameter {
  readonly name: string;
  readonly in: 'path' | 'query';
  readonly required: boolean;
  readonly description?: string;
  readonly schema: Schema;
}

export interface Operation {
  readonly operationId: string;
  readonly summary: string;
  readonly description: string;
  readonly security?: readonly never[];
  readonly parameters: readonly Parameter[];
  readonly requestBody?: { readonly required: true; readonly description: string; readonly content: Content };
  readonly responses: Record<'200' | 'default', { readonly description: string; readonly content: Content }>;
}

export interface OpenApi {
  readonly openapi: string;
  readonly info: { readonly title: string; readonly version: string; readonly description: string };
  readonly security: readonly object[];
  readonly paths: Record<string, Record<string, Operation>>;
  readonly components: { readonly securitySchemes: object; readonly schemas: Record<string, Schema> };
}

const COMPONENTS = '#/components/schemas/';
const BYTES: Schema = { type: 'string', contentMediaType: 'application/octet-stream' };

class Components {
  readonly schemas: Record<string, Schema> = {};

  /** As input, an object stays open to more fields, which later releases may add to any answer. */
  of(schema: z.ZodType): Schema {
    const text = JSON.stringify(z.toJSONSchema(z.object({ schema }), { io: 'input', override: dropSafeBounds }));
    const { properties, $defs } = JSON.parse(text.replaceAll('#/$defs/', COMPONENTS)) as Schema;
    Object.assign(this.schemas, $defs);
    return properties?.schema as Schema;
  }
}

function dropSafeBounds({ jsonSchema }: { jsonSchema: Schema }): void {
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
}

function parametersOf(place: Parameter['in'], schema: z.ZodObject | undefined, components: Components): Parameter[] {
  return Object.entries<z.ZodType>(schema?.shape ?? {}).map(([name, field]) => {
    const { description, ...rest } = components.of(field);
    return { name, in: place, required: !field.safeParse(undefined).success, description, schema: rest };
  });
}

function bodyOf(kind: Route['body'], components: Components): Operation['requestBody'] {
  if (kind === 'facts') {
    for (const type of FACT_TYPES) components.schemas[type] = components.of(factSchema(type));
    const items = { anyOf: FACT_TYPES.map((type) => ({ $ref: COMPONENTS + type })) };
    return {
      required: true,
      description: 'An array of facts. A withdrawal ("status": "cancelled") needs only the key of its fact.',
      content: { 'application/json': { schema: { type: 'array', maxItems: LIMITS.factsPerBatch, items } } },
    };
  }
  const form: Schema = {
    type: 'object',
    properties: { file: { type: 'array', maxItems: LIMITS.filesPerUpload, items: BYTES } },
  };
  return (
    kind && {
      required: true,
      description: 'One file as the whole body, or several in a form.',
      content: { 'application/octet-stream': { schema: BYTES }, 'multipart/form-data': { schema: form } },
    }
  );
}

function operationOf(name: string, route: Route, components: Components): Operation {
  const content: Content = { [route.media ?? 'application/json']: { schema: components.of(route.answer) } };
  if ('format' in route.query.shape) {
    for (const media of Object.values(DOWNLOAD_MEDIA))
      content[media.replace(/;.*/, '')] = { schema: { type: 'string' } };
  }
  return {
    operationId: name,
    summary: route.summary,
    description: route.access === 'public' ? 'Needs no token.' : `Roles: ${route.access.join(', ')}.`,
    ...(route.access === 'public' && { security: [] }),
    parameters: [...parametersOf('path', route.params, components), ...parametersOf('query', route.query, components)],
    requestBody: bodyOf(route.body, components),
    responses: {
      200: { description: 'Done.', content },
      default: {
        description: 'Refused, or failed.',
        content: { 'application/problem+json': { schema: components.of(Problem) } },
      },
    },
  };
}

export function openApiDocument(): OpenApi {
  const components = new Components();
  const paths: OpenApi['paths'] = {};
  for (const [name, route] of Object.entries<Route>(ROUTES)) {
    (paths[route.path] ??= {})[route.method.toLowerCase()] = operationOf(name, route, components);
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'Ajuste API',
      version: '1',
      description:
        'Send "Authorization: Bearer TOKEN" to every route under /v1. Decimals are strings and counts are numbers. ' +
        'A list comes in pages: repeat the request with its next_cursor as cursor until that is null.',
    },
    security: [{ bearer: [] }],
    paths,
    components: { securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } }, schemas: components.schemas },
  };
}
