import { once } from "node:events";
import { createServer } from "node:net";
import { dirname } from "node:path";
import { expect } from "@jest/globals";
import { threedot } from "./cli.js";
import { program } from "./conversation.js";

/** A PATH on which `gh` is this script, whatever the machine has. */
export const pathWithGh = (script = "exit 1") => `${dirname(program("gh", script))}:${process.env.PATH}`;

/** Runs the doctor, and holds it to what is true of every run. */
export async function doctor(cwd, env, args = []) {
  const { status, stdout, stderr } = await threedot(cwd, ["doctor", "--format", "json", ...args], {
    env: { PATH: pathWithGh(), ...env },
  });
  expect(stderr).toBe("");
  const { version, ok, checks } = JSON.parse(stdout);
  const named = (wanted) => checks.filter((check) => check.status === wanted).map(({ name }) => name);
  expect([version, ok, status]).toEqual(named("fail").length > 0 ? [1, false, 1] : [1, true, 0]);
  expect(checks.filter(({ status, remedy }) => /fail|warn/.test(status) && !remedy)).toEqual([]);
  return {
    ...{ stdout, checks, passed: named("pass"), failed: named("fail") },
    ...{ warned: named("warn"), skipped: named("skip") },
    /** All that the lines of that name say. */
    said: (name) =>
      checks
        .filter((check) => check.name === name)
        .map(({ message, remedy }) => `${message} ${remedy ?? ""}`)
        .join("\n"),
  };
}

/** Takes connections and never says a word. */
export async function silentServer() {
  const server = createServer((socket) => socket.on("error", () => undefined).resume());
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `127.0.0.1:${server.address().port}`;
}
