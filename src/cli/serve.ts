import type { Command } from "commander";
import { examples } from "./arguments.js";
import { type Io, tell } from "./io.js";

export function addServe(program: Command, io: Io): void {
  program
    .command("serve")
    .description("run the GitHub App, or with no credentials, the page that registers one")
    .addHelpText("after", `\nSettings come from the environment and from .env.\n${examples("serve")}`)
    .action(async () => {
      // .env, app.yml and the data folder are found from the working directory.
      process.chdir(io.cwd);
      const { loadEnvFile, readConfig } = await import("../app/config.js");
      loadEnvFile(io.env);
      const config = readConfig(io.env);
      const running = config
        ? await (await import("../app/server.js")).serve(config)
        : await (await import("../app/register.js")).register(io.env, (message) => tell(io, message));
      // One interrupt stops it cleanly, and a second at once.
      const failure = await Promise.race([
        running.failed,
        new Promise<void>((resolve) => io.onInterrupt(resolve)),
      ]);
      io.onInterrupt(undefined);
      await running.stop();
      if (failure) throw failure;
    });
}
