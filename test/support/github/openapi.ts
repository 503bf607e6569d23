import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Ajv } from "ajv";

// GitHub's own description of its API is what keeps the local GitHub, and so the product, honest.
const file = createRequire(import.meta.url).resolve("@octokit/openapi/generated/api.github.com.json");
const description = JSON.parse(readFileSync(file, "utf8"));
const ajv = new Ajv({
  strict: false,
  validateFormats: false,
  validateSchema: false,
  code: { optimize: false },
});
const ajvForQueries = new Ajv({
  strict: false,
  validateFormats: false,
  validateSchema: false,
  coerceTypes: true,
});

const resolved = (node) =>
  node?.$ref
    ? resolved(
        node.$ref
          .split("/")
          .slice(1)
          .reduce((parent, key) => parent[key], description),
      )
    : node;

/** A request's JSON Schema. Unlike GitHub it refuses an unknown field, which would be silently ignored there. */
function requestSchema(node) {
  const { nullable, properties, items, oneOf, anyOf, allOf, discriminator, ...rest } = resolved(node);
  const schema = { ...rest, ...(items && { items: requestSchema(items) }) };
  if (properties)
    schema.properties = Object.fromEntries(
      Object.entries(properties).map(([name, inner]) => [name, requestSchema(inner)]),
    );
  if (properties && !rest.additionalProperties) schema.additionalProperties = false;
  if (!properties && (oneOf ?? anyOf ?? allOf) && !discriminator)
    schema.anyOf = (oneOf ?? anyOf ?? allOf).map(requestSchema);
  return nullable ? { anyOf: [schema, { type: "null" }] } : schema;
}

/** Answers may leave fields out, but each one given must be in the description, with its type. */
function mismatchIn(value, node, path) {
  const schema = resolved(node);
  if (value === undefined) return undefined;
  // The description forgets that a deleted fork is null, and so is the line of an outdated comment.
  if (value === null)
    return schema.nullable || /\.(head\.repo|line)$/.test(path) ? undefined : `${path} may not be null`;
  const choices = schema.oneOf ?? schema.anyOf ?? schema.allOf;
  if (choices && !schema.properties) {
    const mismatches = choices.map((choice) => mismatchIn(value, choice, path));
    return mismatches.includes(undefined) ? undefined : mismatches[0];
  }
  const type = Array.isArray(value) ? "array" : Number.isInteger(value) ? "integer" : typeof value;
  if (schema.type && schema.type !== type && !(schema.type === "number" && type === "integer"))
    return `${path} is not of type ${schema.type}`;
  if (schema.enum && !schema.enum.includes(value)) return `${path} may not be ${value}`;
  if (type === "array") return value.map((item) => mismatchIn(item, schema.items, `${path}[]`)).find(Boolean);
  if (type !== "object" || !schema.properties) return undefined;
  return Object.entries(value)
    .map(([name, inner]) =>
      schema.properties[name]
        ? mismatchIn(inner, schema.properties[name], `${path}.${name}`)
        : `${path}.${name} is unknown`,
    )
    .find(Boolean);
}

/** One operation of the description, by its id. */
export class Operation {
  method;
  pattern;
  spec;
  validators;

  constructor(public id) {
    for (const [path, methods] of Object.entries(description.paths)) {
      const [method, spec] =
        Object.entries(methods).find(([, candidate]) => candidate.operationId === id) ?? [];
      if (!spec) continue;
      const shapeOf = (name) => {
        if (/_(id|number)$/.test(name) && name !== "client_id") return "\\d+";
        const parameter = spec.parameters?.map(resolved).find((one) => one.name === name);
        return name === "path" && parameter?.["x-multi-segment"] ? ".+" : "[^/]+";
      };
      const pattern = path.replace(/\{(\w+)\}/g, (_, name) => `(?<${name}>${shapeOf(name)})`);
      Object.assign(this, { method: method.toUpperCase(), spec, pattern: new RegExp(`^${pattern}$`) });
    }
    if (!this.spec) throw new Error(`GitHub has no operation ${id}`);
  }

  get successStatus() {
    return Number(Object.keys(this.spec.responses).find((status) => status.startsWith("2")));
  }

  requestMismatch(query, body) {
    const parameters = (this.spec.parameters ?? [])
      .map(resolved)
      .filter((parameter) => parameter.in === "query");
    const bodySchema = this.spec.requestBody?.content["application/json"].schema;
    this.validators ??= {
      query: ajvForQueries.compile({
        type: "object",
        additionalProperties: false,
        properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, resolved(schema)])),
      }),
      body: ajv.compile(
        bodySchema ? requestSchema(bodySchema) : { type: "object", additionalProperties: false },
      ),
    };
    const failed = [
      [this.validators.query, { ...query }],
      [this.validators.body, body],
    ].find(([validate, value]) => !validate(value));
    return failed && `${this.id}: ${JSON.stringify(failed[0].errors[0])}`;
  }

  answerMismatch(answer) {
    const schema = resolved(this.spec.responses[this.successStatus]).content?.["application/json"].schema;
    return schema && mismatchIn(answer, schema, this.id);
  }
}
