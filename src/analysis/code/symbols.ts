import type { ChangedSymbol } from "../../report/model.js";
import {
  type Declaration,
  declarationsOf,
  isCallable,
  isGroup,
  labelOf,
  lineOfName,
} from "../../syntax/declarations.js";
import { isCode, tokensOf } from "../../syntax/tokens.js";
import type { Comparison } from "../comparison.js";
import { pairDeclarations } from "./pairing.js";
import type { Pairs } from "./pairs.js";
import { haveOneHome } from "./successors.js";
import { type ParsedChange, parseChange } from "./versions.js";

/** Lists in each file the declarations that the change adds, removes, edits, renames or moves. */
export async function addSymbols(comparison: Comparison): Promise<void> {
  const [change, pairs] = await Promise.all([parseChange(comparison), pairDeclarations(comparison)]);
  for (const [file, sides] of change.files) {
    for (const { source, side } of Object.values(sides)) {
      for (const declaration of declarationsOf(source)) {
        if (comparison.pace.due) await comparison.pace.rest();
        const old = pairs.oldOf.get(declaration);
        const what = old
          ? changeOf(change, pairs, old, declaration)
          : pairs.has(declaration) || isPartOfWhole(pairs, declaration)
            ? undefined
            : ({ change: side === "old" ? "removed" : "added" } as const);
        if (!what || isGroup(declaration)) continue;
        const { name, kind } = declaration;
        file.symbols.push({
          name,
          kind,
          ...what,
          line: lineOfName(declaration),
          label: labelOf(declaration),
        });
      }
    }
  }
}

/** An added or removed class stands for its members. */
function isPartOfWhole(pairs: Pairs, { parent }: Declaration): boolean {
  if (!parent || pairs.has(parent)) return false;
  return !(isGroup(parent) || parent.kind === "module") || isPartOfWhole(pairs, parent);
}

type Change = Pick<ChangedSymbol, "change" | "signatureChanged" | "oldName" | "oldPath">;

function changeOf(
  change: ParsedChange,
  pairs: Pairs,
  old: Declaration,
  current: Declaration,
): Change | undefined {
  const isHome = haveOneHome(change, pairs, old, current);
  const isConstructor =
    current.shortName === current.parent?.shortName && old.shortName === old.parent?.shortName;
  const renamed = old.shortName !== current.shortName && !isConstructor;
  const edited = ownText(old) !== ownText(current) && ownTokens(old) !== ownTokens(current);
  const moved = !isHome || (!edited && hasChangedPlaces(change, pairs, old, current));
  if (!renamed && !moved && !edited) return undefined;
  const inOneFile = change.versions.get(old.source)!.file === change.versions.get(current.source)!.file;
  return {
    change: renamed ? "renamed" : moved ? "moved" : "changed",
    ...(isCallable(current) && signatureOf(old) !== signatureOf(current) && { signatureChanged: true }),
    ...((renamed || !isHome) && old.name !== current.name && { oldName: old.name }),
    ...(!inOneFile && !isHome && { oldPath: old.source.path }),
  };
}

/** Within one file: git shows it removed here and added there, past one of its neighbours. */
export function hasChangedPlaces(
  change: ParsedChange,
  pairs: Pairs,
  old: Declaration,
  current: Declaration,
): boolean {
  const [from, to] = [old, current].map((one) => change.versions.get(one.source)!.blockAt(lineOfName(one)));
  if (!from || !to || change.versions.get(old.source)!.other?.source !== current.source) return false;
  return (old.parent?.children ?? declarationsOf(old.source)).some((neighbour) => {
    const now = neighbour.parent === old.parent && pairs.newOf.get(neighbour);
    return now && now.source === current.source && neighbour.start < old.start !== now.start < current.start;
  });
}

/** Without the declarations inside it, which answer for themselves. */
function ownText({ source, start, end, children }: Declaration): string {
  const cuts = [start, ...children.flatMap((child) => [child.start, child.end]), end];
  return cuts
    .flatMap((at, index) => (index % 2 === 0 && source.text.slice(at, cuts[index + 1]).trim()) || [])
    .join("\n");
}

function ownTokens({ source, extent, children, nameNode, shortName, parent }: Declaration): string {
  let next = 0;
  const own = tokensOf(source, extent).filter((token) => {
    while (next < children.length && children[next]!.end <= token.start) next++;
    const isSeparator = children.length > 0 && token.text === ",";
    return isCode(token) && !isSeparator && token.start < (children[next]?.start ?? Infinity);
  });
  return own
    .map(({ text, shape, node }) =>
      node === nameNode && shortName === parent?.shortName ? "" : `${shape} ${text}`,
    )
    .join("\n");
}

/** Its parameters and its result. */
export function signatureOf({ source, node, parameters, kind, nameNode }: Declaration): string {
  if (!parameters || (kind === "test" && !nameNode)) return "";
  const results = [node, parameters.parent!].flatMap((holder) =>
    holder.children.filter(({ field }) => /^(return_type|result|type|type_parameters)$/.test(field)),
  );
  const parts = [...(parameters.children.length > 0 ? parameters.parts : [parameters]), ...new Set(results)];
  return parts
    .map((part) =>
      tokensOf(source, [part])
        .filter(isCode)
        .map(({ text }) => text)
        .join(" "),
    )
    .join(",");
}
