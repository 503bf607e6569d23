/** An answer other than success. */
export class Refusal extends Error {
  constructor(
    public status,
    message,
    public extra = {},
    public headers = {},
  ) {
    super(message);
  }
}

export function found(value) {
  if (!value) throw new Refusal(404, "Not Found");
  return value;
}

export function invalid(resource, field, message) {
  return new Refusal(422, "Validation Failed", { errors: [{ resource, code: "custom", field, message }] });
}

const LONGEST_BODY = 65_536;

export function checkBody(resource, body) {
  if (!body?.trim()) throw invalid(resource, "body", "Body can't be blank");
  if ([...body].length > LONGEST_BODY)
    throw invalid(resource, "body", `Body is too long (maximum is ${LONGEST_BODY} characters)`);
  return body;
}
