import { declared, type Package, type Reader } from "./package.js";

/** A repository's actions and workflows share its versions, so the folder is left out. */
const USES = /^uses: +["']?(\w[\w.-]*\/[\w.-]+)(?:\/[^@\s]*)?@([^\s"']+)["']?(?:\s+#(.*))?/;
const STARTS_TEXT = /: +[|>][-+\d]*(?: +#.*)?$/;
/** Tools that pin a commit write `# v1.2.3`, `# tag=v1.2.3` or `# pin@v1.2.3` after it. */
const VERSION_IN_COMMENT = /^\s*(?:tag=|\S*@)?(v\d[\w.-]*|\d+\.[\w.-]+)/;

export const readActions: Reader = ({ text }) => {
  const actions: Package[] = [];
  // The lines of a script are text, whatever they look like.
  let textBeyond = Infinity;
  for (const [whole] of text.matchAll(/.+/g)) {
    const depth = whole.search(/\S/);
    if (depth < 0 || depth > textBeyond) continue;
    const line = whole.replace(/^[\s-]+/, "");
    textBeyond = line[0] !== "#" && STARTS_TEXT.test(line.trimEnd()) ? whole.length - line.length : Infinity;
    const [, name, ref, comment = ""] = USES.exec(line) ?? [];
    if (!name || !ref) continue;
    const label = VERSION_IN_COMMENT.exec(comment)?.[1] ?? "";
    actions.push(declared(name, /^[0-9a-f]{40}$/.test(ref) ? `${label}#${ref.slice(0, 7)}` : ref));
  }
  return actions;
};
