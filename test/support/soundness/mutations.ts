// A mutation takes a parsed file and gives edits, each [start, end, new text], or nothing if it finds no place.
// Our trees only choose the place. They never say whether a mutation is harmless.
import { declarationsOf } from "../../../src/syntax/outline.js";
import { perSource } from "../../../src/syntax/source.js";

const nodesOf = perSource(({ root }) => {
  const nodes = [];
  const visit = (node) => {
    if (node.isComment || node.start === node.end) return;
    nodes.push(node);
    node.children.forEach(visit);
  };
  root.children.forEach(visit);
  return nodes;
});

const leavesOf = (source) => nodesOf(source).filter(({ children }) => children.length === 0);
const placeOf = (node) => `${node.parent.type} ${node.type}`;
const letters = ({ text }) => text.replace(/\W/g, "").toLowerCase();

function pickWord(source, random, unlike?) {
  const isWord = (node) => (node.named ? letters(node) !== "" : node.field === "operator");
  const differs = (node) =>
    !unlike || (node.named ? letters(node) !== letters(unlike) : node.text !== unlike.text);
  return random.pickByKind(
    leavesOf(source).filter((node) => isWord(node) && differs(node)),
    placeOf,
  );
}

/** Those that have their lines to themselves. Some languages ignore the order of imports. */
function statementsOf(source) {
  const { blocks, imports } = source.language;
  return nodesOf(source).filter(
    (node) =>
      node.named &&
      blocks.has(node.parent.type) &&
      !imports?.has(node.type) &&
      letters(node) !== "" &&
      source.text.slice(...linesOf(source, node)).trim() === node.text.trim(),
  );
}

const linesOf = (source, node) => [
  source.offsetOf(source.lineOf(node.start)),
  source.offsetOf(source.lastLineOf(node) + 1),
];
const marginOf = (source, node) => source.text.slice(linesOf(source, node)[0], node.start);

/** A declaration may be proved to have moved. It must still never be called formatting. */
const declares = (source, node) => declarationsOf(source).some(({ extent }) => extent.includes(node));

/** These change the tree in any language. */
export const OF_THE_TREE = {
  "token swapped"(source, random) {
    const node = pickWord(source, random);
    const other = node && pickWord(source, random, node);
    return other && { edits: [[node.start, node.end, other.text]] };
  },
  "token dropped"(source, random) {
    const node = pickWord(source, random);
    return node && { edits: [[node.start, node.end, ""]] };
  },
  "token doubled"(source, random) {
    const node = pickWord(source, random);
    return node && { edits: [[node.start, node.end, `${node.text} ${node.text}`]] };
  },
  "statements exchanged"(source, random) {
    const statements = statementsOf(source);
    const one = random.pickByKind(statements, placeOf);
    const other = random.pick(
      statements.filter((node) => node.parent === one.parent && letters(node) !== letters(one)),
    );
    return (
      other && {
        edits: [
          [one.start, one.end, other.text],
          [other.start, other.end, one.text],
        ],
        mayBeMove: declares(source, one) || declares(source, other),
      }
    );
  },
  "statement moved"(source, random) {
    const statements = statementsOf(source);
    const node = random.pickByKind(statements, placeOf);
    const others = statements.filter((other) => other.parent !== node.parent && !node.holds(other));
    // Just across a brace or an indent is where a move looks most like formatting.
    const distance = (other) => Math.min(Math.abs(other.start - node.end), Math.abs(other.end - node.start));
    const target = random.below(2)
      ? random.pick(others)
      : others.sort((one, other) => distance(one) - distance(other))[0];
    if (!target) return undefined;
    const [start, end] = linesOf(source, node);
    const margin = new RegExp(`^${marginOf(source, node)}`, "gm");
    const lines = source.text.slice(start, end).trimEnd().replace(margin, marginOf(source, target));
    const at = linesOf(source, target)[target.end <= node.start ? 1 : 0];
    return {
      edits: [
        [start, end, ""],
        [at, at, `${lines}\n`],
      ],
      mayBeMove: declares(source, node),
    };
  },
};

const pickLeaf = (source, random, type = /./) =>
  random.pickByKind(
    leavesOf(source).filter((node) => type.test(node.type)),
    placeOf,
  );

const inserts =
  (...texts) =>
  (source, random) => {
    const at = pickLeaf(source, random)?.[random.pick(["start", "end"])];
    return at !== undefined && { edits: [[at, at, random.pick(texts)]] };
  };

const replaces =
  (type, ...texts) =>
  (source, random) => {
    const node = pickLeaf(source, random, type);
    return node && { edits: [[node.start, node.end, random.pick(texts)]] };
  };

/** Works on the bare text, so it also reaches into strings. */
const rewrites = (pattern, rewrite) => (source, random) => {
  const matches = [...source.text.matchAll(pattern)];
  const match = random.pickByKind(matches, ({ index }) => source.tree.nodeAt(index).type);
  return match && { edits: [[match.index, match.index + match[0].length, rewrite(match, random)]] };
};

/** These may be harmless, so they are made only where an independent parser can tell. */
export const OF_THE_LAYOUT = {
  "line broken": inserts("\n", "\n        ", " \\\n"),
  "lines joined": rewrites(/\\?\r?\n\s*/g, (_, random) => random.pick(["", " "])),
  "space added": rewrites(
    /(?<=\W)\S|[^\w\s]/g,
    ([char], random) => random.pick([" ", " ", "\t", "\u00a0"]) + char,
  ),
  "space dropped": rewrites(/(?<=\S) +/g, () => ""),
  "indent changed": rewrites(/^[ \t]*(?=\S)/gm, ([margin], random) =>
    random.pick([`${margin} `, `${margin}    `, `\t${margin}`, margin.slice(1), margin.slice(4), ""]),
  ),
  "comma added": inserts(","),
  "comma changed": replaces(/^,$/, "", "", ",,", ";"),
  "semicolon added": inserts(";"),
  "semicolon changed": replaces(/^;$/, "", "", ";;", ","),
  "list ended"(source, random) {
    const node = pickLeaf(source, random, /^[)\]}>|]$/);
    return node && { edits: [[node.start, node.start, random.pick([",", ",", ";"])]] };
  },
  "quotes changed": rewrites(/(["'`])(.*?)\1/g, ([, quote, inside], random) => {
    const other = random.pick(["'", '"', "`", '"""'].filter((one) => one !== quote));
    return random.pick([
      other + inside + other,
      other + inside + other,
      inside,
      `${quote}\\${quote}${inside}${quote}`,
    ]);
  }),
  "brackets added"(source, random) {
    const node = random.pickByKind(
      nodesOf(source).filter(({ named }) => named),
      placeOf,
    );
    const [open, close] = random.pick(["()", "()", "()", "{}"]);
    return (
      node && {
        edits: [
          [node.start, node.start, open],
          [node.end, node.end, close],
        ],
        ofBrackets: true,
      }
    );
  },
  "brackets dropped"(source, random) {
    const pairs = leavesOf(source).flatMap((open) => {
      const close = { "(": ")", "{": "}", "[": "]" }[open.type];
      return close && open.parent.child(close) ? [[open, open.parent.child(close)]] : [];
    });
    const pair = random.pickByKind(pairs, ([open]) => `${open.parent.role} ${placeOf(open)}`);
    return (
      pair && { edits: pair.map(({ start, end }) => [start, end, random.pick(["", " "])]), ofBrackets: true }
    );
  },
};

/** The mutated text, and the span of each edit before and after. */
export function applyEdits(text, edits) {
  const spans = { old: [], new: [] };
  let [result, offset] = ["", 0];
  for (const [start, end, replacement] of edits.toSorted(([one], [other]) => one - other)) {
    result += text.slice(offset, start);
    spans.old.push([start, end]);
    spans.new.push([result.length, result.length + replacement.length]);
    result += replacement;
    offset = end;
  }
  return { text: result + text.slice(offset), spans };
}
