import { clip, code, commit, type Phrase, say, short } from "../../phrase.js";

const FIX_WORDS =
  /\b((bug|hot)?fix(e[sd]|ing)?|bugs?|revert(s|ed)?|regression|crash(es)?|segfault|leaks?|overflow|deadlock|race|security|vulnerability|CVE-\d+|prevent|avoid|guard)\b/i;
const NO_FAULT =
  /^(feat|docs?|style|perf|tests?)\b[^:]*:|^(refactor|add(s|ed)?\b(?! (a )?(missing|guard|check|fix)))|\b(performance|typos?|spelling|lint(er|ing)?|clippy|format(ting)?|style|whitespace|warnings?|comments?|imports?|clean(er|up))\b/i;

/** Twice the usual limit of a subject. */
const LONGEST_SUBJECT = 100;

export const titleOf = ({ oid, subject }: { oid: string; subject: string }): Phrase =>
  say`${commit(oid)} ${code(clip(subject, LONGEST_SUBJECT))}`;

const subjectOf = (message: string): string => message.split("\n", 1)[0]!;

/** The message says that the commit mends a fault or reverts another. */
export function isFix(message: string): boolean {
  const subject = subjectOf(message);
  if (/^revert\b/i.test(subject) || /^This reverts commit /m.test(message)) return true;
  return FIX_WORDS.test(subject) && !NO_FAULT.test(subject);
}

/** The message speaks of reverting, and names the commit by its id, its subject or its pull request. */
export function announcesRevert(
  message: string,
  { oid, subject }: { oid: string; subject: string },
): boolean {
  if (!/\b(revert|undo|back(s|ed)? out|roll(s|ed)? ?back)/i.test(message)) return false;
  const [, title = "", pull] = /^(.*?)(?: \((#\d+)\))?$/s.exec(subject)!;
  return (
    message.includes(short(oid)) ||
    message.includes(`"${title}`) ||
    (pull !== undefined && new RegExp(`${pull}\\b`).test(message))
  );
}
