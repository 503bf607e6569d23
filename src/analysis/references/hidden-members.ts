import { type Place, say } from "../../phrase.js";
import { moduleOf } from "../../syntax/names/bindings.js";
import { isWithin } from "../../syntax/names/project-rules.js";
import { isConstructor } from "../../syntax/names/references.js";
import { type Declaration, labelOf } from "../../syntax/outline.js";
import type { Source } from "../../syntax/source.js";
import type { BreakingChange } from "./breaking-change.js";
import { type Subject, usesOf } from "./subject.js";

const saysPrivate = ({ source, node, nameNode }: Declaration): boolean =>
  /(^|\s)private\s(?!\s*protected)/.test(source.text.slice(node.start, nameNode?.start ?? node.start));

const reachOf = (member: Declaration): string | undefined =>
  member.source.language.uses?.reachOfMember?.(member);

export function becomesPrivate(old: Declaration, current: Declaration): boolean {
  if (!old.owner || isConstructor(old)) return false;
  const [was, is] = [reachOf(old), reachOf(current)];
  return is ? !was || !isWithin(was, is) : saysPrivate(current) && !saysPrivate(old);
}

function isHiddenFrom(member: Declaration, user: Source): boolean {
  const reach = reachOf(member);
  if (reach) return !isWithin(moduleOf(user), reach);
  return (
    saysPrivate(member) &&
    user.path !== member.source.path &&
    // A file without types is not checked, a class may be in several parts, and a comment may turn the check off.
    user.language.uses!.breaksCall === member.source.language.uses!.breaksCall &&
    !/\bpartial (class|struct|record)\b|@ts-/.test(user.text)
  );
}

/** A member that is still there, but that other files can no longer name. */
export function hiddenMember(subject: Subject, at: Place): BreakingChange {
  const { declaration, word, language, addresses, paths } = subject;
  return {
    kind: "declaration",
    word,
    language,
    paths,
    at,
    label: labelOf(declaration),
    reachesFar: true,
    isGone: true,
    describe: () => say`makes it private`,
    brokenUsesIn(files) {
      const present = files.declarationsAt(addresses[0]!, language);
      // The compiler passes over what it may not name, and takes a namesake from a parent or a trait.
      const mayFallBack =
        language.uses!.hasSupertypes(declaration) &&
        (!files.isWhole || files.declarations(subject).length > present.length);
      if (present.length === 0 || mayFallBack) return [];
      return usesOf(files, subject, false).certain.filter(({ source }) =>
        present.every((one) => isHiddenFrom(one, source)),
      );
    },
  };
}
