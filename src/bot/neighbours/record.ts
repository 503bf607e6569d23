import { clip, type Phrase, say } from "../../phrase.js";
import { neighboursSection, withNeighbours } from "../../render/neighbours.js";
import type { Neighbour, ToldNeighbours } from "../../report/model.js";
import type { Writes } from "../../github/conversation.js";
import { unless } from "../../github/errors.js";
import type { Pull } from "../../github/pulls.js";
import { type Marker, markerJson, withMarker, withoutMarker } from "../markers.js";
import type { Posted } from "../posted.js";

/** A summary's marker holds all of its neighbours, so that one can be changed without comparing the rest again. */
export type Beside = NonNullable<Marker<"summary">["beside"]>;
export type Entry = Beside["entries"][number];

export const ALONE: Beside = { entries: [], partial: [] };

/** With these bounds the marker fits in the room that the summary leaves for it. */
const MOST_ENTRIES = 60;
const WORDS_BYTES = 1200;
const LONGEST_NAME = 120;

export function entryOf(pull: number, kind: Neighbour["kind"], text: Phrase): Entry {
  const parts = text.flatMap((part): NonNullable<Entry["text"]> => {
    if (typeof part === "string" || "pull" in part) return [part];
    return "code" in part ? [{ code: clip(part.code, LONGEST_NAME) }] : [];
  });
  return { pull, ...(kind === "semantic-conflict" && { breaks: true }), text: parts };
}

/** The same neighbours give the same record, in whatever order they were learnt of. The last lose their words. */
function recordOf({ entries, partial }: Beside): Beside | undefined {
  if (entries.length + partial.length === 0) return undefined;
  let left = WORDS_BYTES;
  const kept = entries
    .toSorted((one, other) => Number(!one.breaks) - Number(!other.breaks) || other.pull - one.pull)
    .slice(0, MOST_ENTRIES)
    .map(({ text, ...rest }) =>
      text && (left -= Buffer.byteLength(markerJson(text))) >= 0 ? { ...rest, text } : rest,
    );
  return { entries: kept, partial };
}

export function neighbourhoodOf({ entries, partial }: Beside): ToldNeighbours {
  const neighbours = entries.map(({ pull, breaks, text }) => ({
    kind: breaks ? ("semantic-conflict" as const) : ("conflict" as const),
    text: text ?? say`${{ pull }} conflicts with this`,
  }));
  return { neighbours, partial };
}

export function sectionOf(beside: Beside, { repository }: Pull): string {
  return neighboursSection(neighbourhoodOf(recordOf(beside) ?? ALONE), repository.url);
}

/** Changes the line in a summary and nothing else. Resolves to whether it had to. */
export async function writeBeside(
  writes: Writes,
  pull: Pull,
  summary: Posted["summaries"][number] | undefined,
  beside: Beside,
): Promise<boolean> {
  if (!summary || pull.locked) return false;
  const [record, old] = [recordOf(beside), withoutMarker(summary.body)];
  const text = withNeighbours(old, sectionOf(beside, pull));
  if (text === old && JSON.stringify(record) === JSON.stringify(summary.marker.beside)) return false;
  const body = withMarker("summary", { ...summary.marker, beside: record }, text);
  await writes.editComment(summary.id, body).catch(unless(404));
  return true;
}
