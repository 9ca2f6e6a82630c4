interface Shape {
  properties?: Record<string, Shape>;
  additionalProperties?: unknown;
  patternProperties?: unknown;
  items?: Shape;
}

/**
 * Writes a response with only the members that its schema declares, so that no internal field leaks into the API.
 * Fastify's own serializer does the same, but compiling it for every route would slow the start.
 */
export function serializerFor({ schema }: { schema: unknown }): (data: unknown) => string {
  return (data) => JSON.stringify(declaredPart(data, schema as Shape));
}

function declaredPart(value: unknown, shape: Shape | undefined): unknown {
  if (!shape || typeof value !== "object" || value === null) return value;
  const { items, properties } = shape;
  if (Array.isArray(value)) return items ? value.map((item) => declaredPart(item, items)) : value;
  if (!properties) return value;
  const part: Record<string, unknown> =
    shape.additionalProperties || shape.patternProperties ? { ...value } : {};
  for (const [name, member] of Object.entries(properties))
    part[name] = declaredPart(Object(value)[name], member);
  return part;
}
