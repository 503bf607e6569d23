import { z } from "zod";
import { isObjectId } from "../git/revisions.js";

// Anyone with write access can edit the App's comments, so what a marker holds is checked before use.
const oid = z.string().refine(isObjectId);
const id = z.string().regex(/^[\w:-]{1,64}$/);
const ids = z.array(id).catch([]);

const pull = z.int().positive();
const phrase = z.array(z.union([z.string(), z.object({ code: z.string() }), z.object({ pull })]));

const SCHEMAS = {
  summary: z.object({
    head: oid.optional().catch(undefined),
    /** A digest of the base branch's name, and the newest commit that the head shared with that branch. */
    base: id.optional().catch(undefined),
    forkPoint: oid.optional().catch(undefined),
    /** Of the comments in the reviews up to this one, the keys of those that threedot has not withdrawn. */
    upToReview: z.number().optional().catch(undefined),
    said: ids,
    /** Hunks of this head whose comments GitHub refused. */
    unanchored: ids,
    /** The open pull requests that it cannot land together with, and what was not compared. */
    beside: z
      .object({
        entries: z.array(z.object({ pull, breaks: z.literal(true).optional(), text: phrase.optional() })),
        partial: z.array(z.string()),
      })
      .optional()
      .catch(undefined),
  }),
  /** A review cannot be deleted, so it is the lasting record of what was said. */
  review: z.object({ hunks: ids }),
  hunk: z.object({
    /** The comment's key. */
    id: id.catch(""),
    /** A digest of what it claims. */
    notes: z.string().catch(""),
    gone: z.boolean().optional().catch(undefined),
  }),
  reply: z.object({ to: z.number().catch(0) }),
};

export type MarkerKind = keyof typeof SCHEMAS;
export type Marker<Kind extends MarkerKind> = z.infer<(typeof SCHEMAS)[Kind]>;

const VERSION = 1;
/** Only at the very start of a comment, where no text from a repository can be. */
const MARKER = /^<!-- threedot:(\w+) v\d+ (\{.*?\}) -->\s*/;

/** A name from a repository must not end the marker or its line, nor pass for a mention. */
export function markerJson(value: object): string {
  const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[<>@#\u2028\u2029]/g, escaped);
}

export function withMarker<Kind extends MarkerKind>(kind: Kind, marker: Marker<Kind>, text: string): string {
  return `<!-- threedot:${kind} v${VERSION} ${markerJson(marker)} -->\n\n${text}`;
}

export function readMarker<Kind extends MarkerKind>(kind: Kind, body: string): Marker<Kind> | undefined {
  const [, found, json = ""] = MARKER.exec(body) ?? [];
  if (found !== kind) return undefined;
  let data: unknown = {};
  try {
    data = JSON.parse(json);
  } catch {
    // A damaged marker still says whose comment this is, which is what prevents a second one.
  }
  return SCHEMAS[kind].parse(data) as Marker<Kind>;
}

export function withoutMarker(body: string): string {
  return body.replace(MARKER, "");
}
