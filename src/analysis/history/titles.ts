import { clip, code, commit, list, type Phrase, say } from "../../phrase.js";
import type { Comparison } from "../comparison.js";

const LONGEST_SUBJECT = 100;
const MOST_NAMED = 2;

export const titleOf = ({ oid, subject }: { oid: string; subject: string }): Phrase =>
  say`${commit(oid)} ${code(clip(subject, LONGEST_SUBJECT))}`;

/** Some of the base's new commits, with their subjects: an id alone does not say what the other side wanted. */
export async function nameBaseCommits({ history }: Comparison, oids: string[]): Promise<Phrase | undefined> {
  const { byOid } = await history;
  const titles = oids.map((oid) => titleOf(byOid.get(oid)!));
  return titles.length > 0 ? list(titles, MOST_NAMED) : undefined;
}
