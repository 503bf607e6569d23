import type { Palette } from "../../render/palette.js";
import { visibleLine } from "../../render/visible.js";
import { type Check, count } from "./check.js";

export interface Section {
  part: "machine" | "terminal" | "app";
  checks: Check[];
}

const TITLES = { machine: "This machine", terminal: "Commands in this terminal", app: "The GitHub App" };
const COLOURS = { pass: "green", warn: "yellow", fail: "red", skip: "dim" } as const;

export function textOf(sections: Section[], palette: Palette, hide: (text: string) => string): string[] {
  const all = sections.flatMap(({ checks }) => checks);
  const width = Math.max(...all.map(({ name }) => name.length));
  const linesOf = (check: Check): string[] => {
    const { status, name, message } = check;
    const label = palette[COLOURS[status]](status === "fail" ? "FAIL" : status);
    const line = `  ${label}  ${name.padEnd(width)}  ${visibleLine(hide(message))}`;
    if (status === "pass" || !check.remedy) return [line];
    return [line, `${" ".repeat(width + 10)}${palette.bold("→")} ${visibleLine(hide(check.remedy))}`];
  };
  return [
    ...sections.flatMap(({ part, checks }) => [palette.bold(TITLES[part]), ...checks.flatMap(linesOf), ""]),
    verdictOf(all),
  ];
}

function verdictOf(checks: Check[]): string {
  const total = (wanted: Check["status"]): number => checks.filter(({ status }) => status === wanted).length;
  const warnings = total("warn") > 0 ? `, ${count(total("warn"), "warning")}` : "";
  return `${total("fail") > 0 ? count(total("fail"), "failure") : "No failures"}${warnings}.`;
}

export function jsonOf(sections: Section[], hide: (text: string) => string): object {
  const checks = sections.flatMap(({ part, checks }) =>
    checks.map((check) => ({
      part,
      name: check.name,
      status: check.status,
      message: hide(check.message),
      remedy: check.status !== "pass" && check.remedy ? hide(check.remedy) : null,
    })),
  );
  return { version: 1, ok: checks.every(({ status }) => status !== "fail"), checks };
}
