import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, run } from "./cli.js";
import { scratch } from "./scratch.js";

export const EDITORS = ["vim", "nvim"];
const HEADLESS = { vim: ["-N", "--not-a-term", "-T", "dumb"], nvim: ["--headless"] };

/**
 * Runs Ex commands in a real editor that has this plugin and no other. Gives the value of each
 * `See EXPRESSION` among them, and fails on any error that the plugin did not mean to show.
 */
export async function inEditor(editor, scene, commands, { env = {}, cwd = scene.repo.dir } = {}) {
  const home = scratch("editor");
  const [script, output] = [join(home, "script.vim"), join(home, "seen.json")];
  writeFileSync(
    script,
    `set encoding=utf-8 modeline nomore noswapfile
    let &runtimepath = $PLUGIN . ',' . $VIMRUNTIME
    filetype plugin on
    syntax on
    runtime plugin/threedot.vim
    let g:result = {'seen': []}
    command -nargs=1 See call add(g:result.seen, deepcopy(<args>))
    try
      ${commands}
    catch
      let g:result.error = v:exception . ' at ' . v:throwpoint
    endtry
    call writefile([json_encode(g:result)], $OUTPUT)
    qall!`,
  );
  const own = { HOME: home, LC_ALL: "C.UTF-8", PLUGIN: ROOT, OUTPUT: output };
  const args = [...HEADLESS[editor], "-u", "NONE", "-i", "NONE", "-S", script];
  await run(editor, args, { cwd, env: { ...scene.env, ...own, ...env } });
  const { seen, error } = JSON.parse(readFileSync(output, "utf8"));
  if (error) throw new Error(`${error}\nSeen so far: ${JSON.stringify(seen)}`);
  return seen;
}
