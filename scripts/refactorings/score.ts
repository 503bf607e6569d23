// How RefactoringMiner's labels are compared with a report's symbols.
import { posix } from "node:path";

const METHOD = String.raw`(?:\w+ )*?(\S+?)\(.*`;
const MOVED_METHOD = new RegExp(
  `^(?:Move|Move And Rename|Pull Up|Push Down) Method\\s${METHOD} from class (.+?) to ${METHOD} from class (.+)$`,
  "s",
);
const RENAMED_METHOD = new RegExp(`^Rename Method\\s${METHOD} (?:renamed )?to ${METHOD} in class (.+)$`, "s");
const CLASS = /^(?:Move|Rename|Move And Rename) Class\s(\S+) (?:moved|renamed|moved and renamed) to (\S+)$/;
const TYPES = /^((Move|Rename|Move And Rename) (Method|Class)|(Pull Up|Push Down) Method)$/;
const SORTS = {
  function: "method",
  method: "method",
  test: "method",
  class: "class",
  interface: "class",
  enum: "class",
};

/** The renames and moves that the authors found true, each from one dotted name to another. */
function labelsOf({ refactorings }) {
  return refactorings
    .filter(({ type, validation }) => TYPES.test(type) && /^C?TP$/.test(validation))
    .map(({ type, description }) => {
      const [moved, renamed, whole] = [MOVED_METHOD, RENAMED_METHOD, CLASS].map((form) =>
        form.exec(description),
      );
      if (moved)
        return { type, sort: "method", from: `${moved[2]}.${moved[1]}`, to: `${moved[4]}.${moved[3]}` };
      // Only the new class is named.
      if (renamed)
        return { type, sort: "method", oldShortName: lastOf(renamed[1]), to: `${renamed[3]}.${renamed[2]}` };
      if (!whole) throw new Error(`A label has an unknown form: ${description}`);
      return {
        type,
        sort: whole[1].endsWith(".__module__") ? "file" : "class",
        from: whole[1],
        to: whole[2],
      };
    });
}

const lastOf = (name) => name.split(".").at(-1);

/** Whether their dotted name is that of a symbol, or with no `name` that of a file. */
function isAt(dotted, { path, name }) {
  const { dir, name: stem, ext } = posix.parse(path);
  // They name a JavaScript function after its file and whatever it is assigned to or nested in.
  if (ext === ".js") return dotted.startsWith(`${stem}.`) && (!name || lastOf(dotted) === lastOf(name));
  const ours = [dir.replaceAll("/", "."), ext !== ".java" && stem, name].filter(Boolean).join(".");
  return `.${ours}`.endsWith(`.${dotted.replace(".__module__", "")}`);
}

/** Another order within one class or file is no refactoring to them, so it is left out. */
function claimsOf({ files }) {
  return files.flatMap(({ path, oldPath: fileWas, symbols }) =>
    symbols
      .filter(({ kind, oldName, oldPath }) => SORTS[kind] && (oldName || oldPath))
      .map(({ name, kind, oldName, oldPath, line }) => ({
        sort: SORTS[kind],
        from: { path: oldPath ?? fileWas ?? path, name: oldName ?? name },
        to: { path, name, line },
      })),
  );
}

const agree = (label, claim) =>
  label.sort === claim.sort &&
  isAt(label.to, claim.to) &&
  (label.from ? isAt(label.from, claim.from) : label.oldShortName === lastOf(claim.from.name));

/** A class that keeps its name, in a file or an outer class that the report shows as renamed or moved. */
function isCarried(label, { files }, claims) {
  if (label.sort !== "class" || lastOf(label.from) !== lastOf(label.to)) return false;
  const holders = [
    ...files.flatMap(({ path, oldPath }) => (oldPath ? { from: { path: oldPath }, to: { path } } : [])),
    ...claims.filter(({ sort }) => sort === "class"),
  ];
  const holds = (place, dotted) =>
    dotted
      .split(".")
      .map((_, at, words) => words.slice(at).join("."))
      .some(
        (rest) =>
          (!place.name || rest.startsWith(`${place.name}.`)) &&
          isAt(dotted, { ...place, name: rest }) &&
          rest !== dotted,
      );
  return holders.some(({ from, to }) => holds(from, label.from) && holds(to, label.to));
}

/**
 * Each label is `found`, `missed` or `carried`. A claim with no label is `wrong`, unless it only spells out a
 * label that says its whole file has moved.
 */
export function score(commit, report) {
  const [labels, claims] = [labelsOf(commit), claimsOf(report)];
  const unmatched = new Set(claims);
  const result = { found: [], missed: [], carried: [], wrong: [] };
  for (const label of labels.filter(({ sort }) => sort !== "file")) {
    const isFound = unmatched.delete([...unmatched].find((claim) => agree(label, claim)));
    result[isFound ? "found" : isCarried(label, report, claims) ? "carried" : "missed"].push(label);
  }
  const spellsOut = ({ from, to }) =>
    from.name === to.name &&
    labels.some(
      (label) =>
        label.sort === "file" && isAt(label.from, { path: from.path }) && isAt(label.to, { path: to.path }),
    );
  result.wrong = [...unmatched].filter((claim) => !spellsOut(claim));
  return result;
}
