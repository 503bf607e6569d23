import { randomUUID } from "node:crypto";
import { promisify } from "node:util";
import { constants, crc32, deflateRaw, inflateRaw } from "node:zlib";
import { cutAtSlots } from "../../render/page/slots.js";

/** A page's body, compressed once. Deflate's blocks can be joined, so a request compresses only what it adds. */
export interface PackedBody {
  /** What lies before, between and after the slots. */
  stretches: Uint8Array[];
  slots: string[];
}

const [deflate, inflate] = [promisify(deflateRaw), promisify(inflateRaw)];
/** Ends at a byte's edge, and leaves the stream open. */
const JOINABLE = { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 18 };
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff]);
const EMPTY_LAST_BLOCK = Buffer.from([3, 0]);

export async function packBody(body: string): Promise<PackedBody> {
  const { stretches, slots } = cutAtSlots(body);
  return { stretches: await Promise.all(stretches.map((text) => deflate(text, JOINABLE))), slots };
}

/**
 * The whole page, which `fill` makes of a body. Text that holds `secret` is not compressed: its length would tell
 * someone who can write a title how much of the secret they had guessed.
 */
export async function unpackPage(
  { stretches, slots }: PackedBody,
  fill: (body: string) => string,
  { gzip, secret }: { gzip: boolean; secret: string },
): Promise<Buffer> {
  const gap = `<!--${randomUUID()}-->`;
  const frame = fill(["", ...slots, ""].join(gap))
    .split(gap)
    .map((text) => Buffer.from(text));
  const weave = (between: Uint8Array[], around: Uint8Array[]): Uint8Array[] =>
    around.flatMap((part, at) => [part, ...between.slice(at, at + 1)]);
  const plain = weave(await Promise.all(stretches.map((part) => inflate(part, JOINABLE))), frame);
  if (!gzip) return Buffer.concat(plain);

  const deflated = await Promise.all(
    frame.map((part) => deflate(part, { ...JOINABLE, level: part.includes(secret) ? 0 : 1 })),
  );
  const trailer = Buffer.alloc(8);
  // Node takes an empty buffer for a request to start anew.
  trailer.writeUInt32LE(plain.reduce((sum, part) => (part.length > 0 ? crc32(part, sum) : sum), 0));
  trailer.writeUInt32LE(
    plain.reduce((sum, { length }) => sum + length, 0),
    4,
  );
  return Buffer.concat([GZIP_HEADER, ...weave(stretches, deflated), EMPTY_LAST_BLOCK, trailer]);
}
