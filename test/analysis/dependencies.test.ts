import { expect, test } from "@jest/globals";
import { plainText } from "../../src/phrase.js";
import { describeDependencies } from "../../src/render/wording/dependencies.js";
import { warning } from "../support/report.js";
import { change, sketch } from "../support/sketch.js";

const listed = ({ dependencies }) =>
  dependencies.map(
    ({ name, from = "", to = "", direct }) => `${name} ${from}>${to}${direct ? " direct" : ""}`,
  );
const alarm = (report) => warning(report, "dependency-source")?.message;
const npmLock = (packages) => JSON.stringify({ lockfileVersion: 3, packages }, null, 2);
const npmChange = (before, after) =>
  change({ "package-lock.json": npmLock(before) }, { "package-lock.json": npmLock(after) });

test("npm: a workspace's copy and an alias are direct, and copies that swap places are no change", async () => {
  const lock = (ws, real, top, nested) => ({
    "": { dependencies: { alias: "npm:real@1", app: "*" } },
    app: { dependencies: { ws: "*" } },
    "app/node_modules/ws": { version: ws },
    "node_modules/app": { link: true, resolved: "app" },
    "node_modules/ws": { version: "7.5.9" },
    "node_modules/alias": { name: "real", version: real },
    "node_modules/ms": { version: top },
    "node_modules/ws/node_modules/ms": { version: nested },
  });
  const report = await npmChange(
    lock("7.5.9", "1.0.0", "1.0.0", "2.0.0"),
    lock("8.17.1", "1.1.0", "2.0.0", "1.0.0"),
  );
  expect(report.dependencies).toEqual([
    { path: "package-lock.json", name: "real", from: "1.0.0", to: "1.1.0", direct: true },
    { path: "package-lock.json", name: "ws", from: "7.5.9", to: "8.17.1", direct: true },
  ]);
});

test("npm 1 takes what is direct from the manifest, and pairs versions within their series", async () => {
  const lock = (a, one, two) => ({
    "package.json": JSON.stringify({ dependencies: { a: `^${a}` } }),
    "npm-shrinkwrap.json": JSON.stringify({
      dependencies: { a: { version: a, dependencies: { b: { version: one } } }, b: { version: two } },
    }),
  });
  const report = await change(lock("1.0.0", "1.0.0", "2.0.0"), lock("1.2.0", "2.1.0", "1.1.0"));
  expect(listed(report)).toEqual(["a 1.0.0>1.2.0 direct", "b 2.0.0>2.1.0", "b 1.0.0>1.1.0"]);
});

const pnpm5 = (v) =>
  `lockfileVersion: 5.4\ndependencies:\n  '@s/a': ${v}_b@${v}\npackages:\n  /@s/a/${v}_b@${v}:\n    dev: false\n  /b/${v}:\n    dev: false\n`;
const pnpm6 = (v) =>
  `lockfileVersion: '6.0'\ndependencies:\n  x:\n    version: /@s/a@${v}(b@${v})\npackages:\n  /@s/a@${v}(b@${v}):\n    dev: false\n  /b@${v}:\n    dev: false\n`;
const pnpm9 = (v, resolution = "integrity: sha512-AAAA") =>
  `lockfileVersion: '9.0'\nimporters:\n  app:\n    dependencies:\n      '@s/a':\n        version: ${v}(b@${v})\npackages:\n  '@s/a@${v}':\n    resolution: {${resolution}}\n  b@${v}: {}\n`;
const classic = (v) =>
  `"@s/a@^1", "@s/a@^1.0":\n  version "${v}"\n  dependencies:\n    b "*"\n\nb@*:\n  version "${v}"\n`;
const berry = (v, checksum = "8/aa") =>
  `__metadata:\n  cacheKey: 8\n"app@workspace:.":\n  resolution: "app@workspace:."\n  dependencies:\n    "@s/a": ^1\n"@s/a@npm:^1":\n  version: ${v}\n  resolution: "@s/a@npm:${v}"\n  checksum: ${checksum}\n"b@npm:*":\n  version: ${v}\n  resolution: "b@npm:${v}"\n`;
const bun = (v) =>
  `{\n  "lockfileVersion": 1,\n  "workspaces": { "": { "devDependencies": { "@s/a": "^1", }, }, },\n  // A comment\n  "packages": {\n    "@s/a": ["@s/a@${v}", "", {}, "sha512-AA//"],\n\n    "b": ["b@${v}", "", {}, "sha512-AA//"],\n  }\n}\n`;

test.each([
  ["Bun", "bun.lock", bun, {}],
  ["pnpm 5", "pnpm-lock.yaml", pnpm5, {}],
  ["pnpm 6", "pnpm-lock.yaml", pnpm6, {}],
  ["pnpm 9", "pnpm-lock.yaml", pnpm9, {}],
  ["classic Yarn", "yarn.lock", classic, { dependencies: { "@s/a": "^1" } }],
  ["classic Yarn with workspaces", "yarn.lock", classic, { workspaces: ["app"] }],
  ["Yarn Berry", "yarn.lock", berry, {}],
])("%s", async (_, path, lock, manifest) => {
  const before = { [path]: lock("1.0.0"), "package.json": JSON.stringify(manifest) };
  const report = await change(before, { [path]: lock("1.1.0").replaceAll("\n", "\r\n") });
  expect(listed(report)).toEqual(["@s/a 1.0.0>1.1.0 direct", "b 1.0.0>1.1.0"]);
});

test("a move to another package manager lists only what differs", async () => {
  const after = { "yarn.lock": null, "pnpm-lock.yaml": pnpm9("1.0.0").replace("  b@1.0.0", "  b@1.0.1") };
  expect(listed(await change({ "yarn.lock": berry("1.0.0") }, after))).toEqual(["b 1.0.0>1.0.1"]);
});

const bunChange = (...sides) => {
  const workspaces = {
    "": { dependencies: { alias: "npm:real@1", fork: "github:me/fork", tool: "*", "@s/app": "workspace:*" } },
    app: { name: "@s/app", dependencies: { ws: "*" } },
  };
  const [before, after] = sides.map((packages) => ({
    "bun.lock": JSON.stringify({ lockfileVersion: 1, workspaces, packages }),
  }));
  return change(before, after);
};

test("Bun: a workspace's copy, an alias and a git package are direct, and the project's own are not listed", async () => {
  const lock = (v, commit) => ({
    "@s/app": [`@s/app@workspace:app${v}`],
    self: [`self${v}@root:`, {}],
    "@s/app/ws": [`ws@8.${v}.0`, "", {}, ""],
    ws: [`ws@7.${v}.0`, "", {}, ""],
    alias: [`real@1.${v}.0`, "", {}, ""],
    fork: [`fork@github:me/fork#${commit}`, {}, `me-fork-${commit}`],
  });
  const report = await bunChange(lock(0, "aaaaaaa"), lock(1, "bbbbbbb"));
  expect([listed(report), alarm(report)]).toEqual([
    [
      "fork github.com/me/fork#aaaaaaa>github.com/me/fork#bbbbbbb direct",
      "real 1.0.0>1.1.0 direct",
      "ws 8.0.0>8.1.0 direct",
      "ws 7.0.0>7.1.0",
    ],
    undefined,
  ]);
});

test("Bun: another checksum and a new registry are news, and no credential is shown", async () => {
  const lock = (integrity, registry) => ({
    a: ["a@1.0.0", "", {}, integrity],
    b: ["b@1.0.0", registry, {}, "sha512-AAAA"],
    tool: ["tool@https://secret@files.example.com/tool.tgz", {}, integrity],
  });
  const report = await bunChange(lock("sha512-AAAA", ""), lock("sha512-BBBB", "https://secret@example.com/"));
  expect(alarm(report)).toMatch(
    /`a@1.0.0` and `tool@files.example.com\/tool.tgz` have another checksum.*`b` comes from `example.com`/,
  );
  expect(alarm(report)).not.toContain("secret");
});

test("Cargo: the project's own version is no dependency, and a git host is not the registry on it", async () => {
  const report = await sketch(`
    === Cargo.lock
     [[package]]
     name = "app"
    -version = "1.0.0"
    +version = "1.1.0"
     dependencies = ["a 0.2.0"]
     [[package]]
     name = "a"
     version = "0.1.0"
     source = "registry+https://example.com/index"
    -checksum = "aa"
    +checksum = "bb"
     [[package]]
     name = "a"
     version = "0.2.0"
    -source = "registry+https://example.com/index"
    +source = "git+https://example.com/fork#0123456789"`);
  expect(listed(report)).toEqual(["a 0.2.0>0.2.0#0123456 direct"]);
  expect(alarm(report)).toBe(
    "In `Cargo.lock`, `a@0.1.0` has another checksum at the same version. In `Cargo.lock`, `a` comes from `example.com`, which the old file did not name.",
  );
});

test("uv and Poetry: a file's hash may not change, but wheels may come and go", async () => {
  const report = await sketch(`
    === uv.lock
     version = 1
     [[package]]
     name = "app"
     source = { editable = "." }
     [package.dev-dependencies]
     dev = [{ name = "a" }]
     [[package]]
     name = "a"
    -version = "1.0"
    +version = "2.0"
     [[package]]
     name = "b"
     version = "1.0"
     sdist = { url = "https://example.com/b.tar.gz", hash = "sha256:aa" }
    -wheels = [{ url = "https://example.com/b-cp38.whl", hash = "sha256:bb" }]
    +wheels = [{ url = "https://example.com/b-cp313.whl", hash = "sha256:cc" }]
    === p/pyproject.toml
     [tool.poetry.group.dev.dependencies]
     My_Tool = "*"
    === p/poetry.lock
     [[package]]
     name = "my-tool"
    -version = "1.0"
    +version = "1.1"
     [[package]]
     name = "c"
     version = "1.0"
    -files = [{ file = "c.whl", hash = "sha256:aa" }, { file = "c.tar.gz", hash = "sha256:bb" }]
    +files = [{ file = "c.whl", hash = "sha256:cc" }, { file = "c.tar.gz", hash = "sha256:bb" }]`);
  expect(listed(report)).toEqual(["my-tool 1.0>1.1 direct", "a 1.0>2.0 direct"]);
  expect(alarm(report)).toBe("In `p/poetry.lock`, `c@1.0` has another checksum at the same version.");
});

test("Go: a replacement's host is news, and a new module's is not", async () => {
  const report = await sketch(`
    === go.mod
     module example.com/app
     require (
       example.com/a v1.0.0
    +  new.example.com/b v0.1.0 // indirect
     )
    +replace example.com/a => fork.example.com/a v1.0.1
    === go.sum
     example.com/c v1.0.0 h1:aa=
    -example.com/c v1.0.0/go.mod h1:bb=
    +example.com/c v1.0.0/go.mod h1:cc=`);
  expect(listed(report)).toEqual([
    "example.com/a v1.0.0>fork.example.com/a@v1.0.1 direct",
    "new.example.com/b >v0.1.0",
  ]);
  expect(alarm(report)).toMatch(
    /`example.com\/c@v1.0.0` has another.*`example.com\/a` comes from `fork.example.com`/,
  );
  expect(alarm(report)).not.toContain("new.example.com");
});

test("requirements: `via` tells what is direct, and no credential is shown", async () => {
  const report = await sketch(`
    === requirements/dev.txt
    +--extra-index-url https://me:secret@index.example.com/simple
    -My_Tool[x]==1.0 ; python_version > "3"
    +my-tool[x]==2.0 ; python_version > "3"
         # via -r dev.in
    -b==1.0
    +b==1.1
         # via my-tool
     c==1.0 \\
    +    --hash=sha256:bb \\
         --hash=sha256:aa
    +d @ https://secret@files.example.com/secret/d.whl?token=secret
    +git+https://secret@git.example.com/e.git`);
  expect(listed(report)).toEqual([
    "d >files.example.com/…/d.whl direct",
    "git.example.com/e.git >git.example.com/e.git direct",
    "my-tool 1.0>2.0 direct",
    "b 1.0>1.1",
  ]);
  expect(alarm(report)).toContain("`my-tool`, `b` and `c` come from `index.example.com`");
  expect(JSON.stringify([report.dependencies, report.warnings])).not.toMatch(/secret|checksum/);
});

test("package.json is read unless a lock file tells of the change", async () => {
  const manifest = (v) => JSON.stringify({ dependencies: { "@s/a": `^${v}`, c: `~${v}` } });
  const files = (v) => ({ "app/package.json": manifest(v), "pnpm-lock.yaml": pnpm9(v) });
  const report = await change(files("1.0.0"), files("1.1.0"));
  expect(listed(report)).toEqual(["@s/a 1.0.0>1.1.0 direct", "c ~1.0.0>~1.1.0 direct", "b 1.0.0>1.1.0"]);
});

test("one copy with another checksum is found beside an untouched one, but another algorithm is no alarm", async () => {
  const lock = (nested, other) => ({
    "node_modules/a": { version: "1.0.0", integrity: "sha512-AAAA" },
    "node_modules/b": { version: "1.0.0", integrity: other },
    "node_modules/b/node_modules/a": { version: "1.0.0", integrity: nested },
  });
  const report = await npmChange(lock("sha512-AAAA", "sha1-CCCC"), lock("sha512-BBBB", "sha512-DDDD"));
  expect(alarm(report)).toBe("In `package-lock.json`, `a@1.0.0` has another checksum at the same version.");
});

test("Berry's checksums are compared only under one cache key, and pnpm's tarballs have hosts", async () => {
  const report = await change(
    {
      "a/yarn.lock": berry("1.0.0", "aa"),
      "b/yarn.lock": berry("1.0.0", "aa"),
      "pnpm-lock.yaml": pnpm9("1.0.0"),
    },
    {
      "a/yarn.lock": berry("1.0.0", "10c0/bb"),
      "b/yarn.lock": berry("1.0.0", "8/bb"),
      "pnpm-lock.yaml": pnpm9("1.0.0", "integrity: sha512-AAAA, tarball: https://example.com/a.tgz"),
    },
  );
  expect(alarm(report)).toMatch(/^In `b\/yarn.lock`.* In `pnpm-lock.yaml`, `@s\/a` comes from `example.com`/);
});

test("a file that cannot be read, or is too large, is said to be so without its path", async () => {
  const names = [
    "Cargo.lock",
    "bun.lock",
    "go.mod",
    "go.sum",
    "package-lock.json",
    "pnpm-lock.yaml",
    "yarn.lock",
  ];
  const broken = Object.fromEntries(names.map((name) => [`*x*/${name}`, "<<<<<<< HEAD\n"]));
  const report = await change(
    { "*x*/yarn.lock": classic("1.0.0") },
    { ...broken, "uv.lock": "\0".repeat(2 ** 24 + 1) },
  );
  expect(report.dependencies).toEqual([]);
  expect(report.partial.filter((line) => line.includes("could not be read"))).toEqual(
    names.map((name) => `A ${name} file could not be read, so its dependencies were not compared.`),
  );
  expect(report.partial).toContainEqual(
    expect.stringContaining("A uv.lock file is past the limit of 16 MiB"),
  );
});

test.each([
  ["yarn.lock", "7.5.9", "8.17.1", " (major)"],
  ["package.json", "^0.2.0", "^0.3.0", " (major)"],
  ["Cargo.lock", "0.2.9", "0.2.10", ""],
  ["go.mod", "v0.2.0", "v0.3.0", ""],
  ["uv.lock", "2024.1", "2025.1", ""],
  ["uv.lock", "1.0", "1.0.post1", ""],
  ["uv.lock", "1.0", "1.0rc1", " (downgrade)"],
  ["yarn.lock", "1.0.0-rc.10", "1.0.0-rc.9", " (downgrade)"],
  ["package.json", "latest", "1.0.0", ""],
])("wording: in %s, %s to %s", (path, from, to, mark) => {
  const phrase = describeDependencies([{ path, name: "a", from, to, direct: true }]);
  expect(plainText(phrase)).toBe(`\`a\` \`${from}\` → \`${to}\`${mark}`);
});

test("wording: the gravest are named, and the rest are counted once", () => {
  const bump = (name, to = "1.1.0", direct = true) => ({
    path: "yarn.lock",
    name,
    from: "1.0.0",
    to,
    direct,
  });
  const changes = [
    ...[..."abcdefg"].map((name) => bump(name)),
    bump("z", "2.0.0"),
    bump("i", "1.1.0", false),
  ];
  expect(plainText(describeDependencies([...changes, ...changes]))).toMatch(
    /^`z` .*\(major\), `a` .* `e` [^,]*, 2 more direct, and 1 indirect$/,
  );
  expect(plainText(describeDependencies(changes.slice(-1)))).toBe("`i` `1.0.0` → `1.1.0` (indirect)");
  expect(describeDependencies([])).toBeUndefined();
});
