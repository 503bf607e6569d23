import { Repo } from "../support/repo.js";

const guarded = (name, limit) => `export function ${name}(request) {
  const size = request.body.length;
  if (size > ${limit}) return undefined;
  const text = request.body.trim();
  request.log("${name} has begun");
  request.log("${name} has the text");
  request.log("${name} is done");
  return text;
}
`;

const MOVED = `export function formatPrice(amount, currency) {
  const rounded = Math.round(amount * 100) / 100;
  const digits = rounded.toFixed(2).split(".");
  const groups = digits[0].match(/\\d{1,3}(?=(\\d{3})*$)/g);
  const whole = groups.join(",");
  const symbol = { EUR: "€", USD: "$" }[currency];
  return symbol + whole + "." + digits[1];
}
`;

const files = (isNew) => ({
  "src/total.js": `export function total(items) {
  const prices = items.map((item) => item.price);
  const sum = prices.reduce((one, other) => one + other${isNew ? ", 0" : ""});
  const tax = sum * 0.2;
  return sum + tax;
}
`,
  "src/server.ts": `export class Server {
  close(reason: string): void {
    this.log(reason);
    this.socket.${isNew ? "destroy" : "end"}();
    this.open = false;
  }
}
`,
  "src/store.py": `class Store:
    def read(self, key):
        self.reads += 1
        value = self.items${isNew ? ".get(key)" : "[key]"}
        return value
`,
  "src/twins.js": ["upload", "rename"].map((name) => guarded(name, isNew ? 2048 : 1024)).join("\n"),
  "src/cart.js": `export const EMPTY = [];\n${isNew ? "" : `\n${MOVED}`}`,
  "src/money.js": `export const CENTS = 100;\n${isNew ? `\n${MOVED}` : ""}`,
  "docs/guide.md": `# Guide

## Install

You need Node.
Run the installer ${isNew ? "as yourself" : "as root"}.
Then sign in.
`,
});

/** The pull request that a release is shown: `topic`, and two small ones whose jobs are left waiting. */
export function scenario() {
  const repo = Repo.create({ ...files(false), "notes.txt": "One\nTwo\nThree\nFour\n" });
  repo.commit("Tighten the shop", { ...files(true) });
  repo.commit("Rename the notes", { "notes.txt": null, "NOTES.txt": "One\nTwo\nThree\nFour\n" });
  for (const name of ["second", "third"])
    repo.on(name, () => repo.commit(`Add the ${name}`, { [`${name}.js`]: `${name}();\n` }), "main");
  return repo;
}

/** A move, a rename, a finding and plain edits to functions that are used elsewhere. */
export function commentedScenario() {
  const shop = (isNew) => {
    const name = isNew ? "loadUser" : "getUser";
    const [check, remove] = ["  check(user);\n", "  store.remove(id);\n"];
    const calls = Array.from({ length: 8 }, (_, index) => `${name}(${index});\n`).join("");
    return {
      ...files(isNew),
      "src/users.js": `export function ${name}(id) {\n  return database.users.find(id);\n}\n`,
      "src/visit.js": `import { ${name} } from "./users.js";\n\n${calls}`,
      "src/remove.js": `export function remove(user, id) {\n${isNew ? remove + check : check + remove}}\n`,
      "src/main.js":
        'import { total } from "./total.js";\nimport { upload } from "./twins.js";\n\ntotal([]);\nupload({});\n',
    };
  };
  const repo = Repo.create(shop(false));
  repo.commit("Tighten the shop", shop(true));
  return repo;
}
