import { beforeAll, describe, expect, test } from "@jest/globals";
import { stringify } from "yaml";
import { parseSettings } from "../../src/settings/parser.js";
import { App } from "../support/app.js";
import { ROOT } from "../support/cli.js";
import { readFixture, releasesWith } from "./stored.js";
import { surfaceOf } from "./surface.js";

const KINDS = [
  ...["command", "flag", "flag-value", "export", "type", "setting", "setting-value", "warning-code"],
  ...["note-kind", "route", "metric", "action-input", "json"],
];

let today;
beforeAll(async () => (today = new Set(await surfaceOf(ROOT, App))), 300_000);

describe.each(releasesWith("surface"))("of what %s offered", (release) => {
  const promised = (kind) => readFixture(release, "surface").filter((line) => line.startsWith(`${kind} `));

  test.each(KINDS)("no %s is gone", (kind) => {
    expect(promised(kind)).not.toEqual([]);
    expect(promised(kind).filter((line) => !today.has(line))).toEqual([]);
  });

  test("each value of a setting is still taken, and not only listed in the schema", () => {
    for (const [, name, json] of promised("setting-value").map((line) => line.split(" "))) {
      const wanted = name.split(".").reduceRight((inner, key) => ({ [key]: inner }), JSON.parse(json));
      expect(parseSettings(Buffer.from(stringify(wanted)))).toMatchObject({ settings: wanted, problems: [] });
    }
  });
});
