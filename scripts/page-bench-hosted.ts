// Times the App's page of a range, against the local GitHub: making it, and then sending it.
import type { App } from "../test/support/app.js";
import { LocalGitHub } from "../test/support/github/index.js";
import { pagePath, startWithPage, Visitor } from "../test/support/visitor.js";

const SENDS = 11;

async function timed(work) {
  const started = performance.now();
  const result = await work();
  return { result, ms: performance.now() - started };
}

export async function benchHosted(dir, range) {
  const [base, head] = range.split("...");
  const github = await LocalGitHub.start();
  let app: App;
  try {
    app = await startWithPage(github, { THREEDOT_ANALYSIS_SECONDS: "3600" });
    const pull = github.addRepo(dir, { revision: base }).openPull({ revision: head });
    const [visitor, path] = [await Visitor.signedIn(app), pagePath(pull)];
    // This fetches the repository and starts an analysis process, neither of which is analysis.
    await visitor.get(`${path}/lines?commit=none&path=none&from=1&to=1`);
    const making = await timed(async () => {
      while ((await visitor.get(`${path}?wait`)).status === 202);
    });
    console.log(`hosted: analysed and stored in ${Math.round(making.ms)} ms`);
    for (const encoding of ["gzip", "identity"]) {
      const sends = [];
      for (let turn = 0; turn < SENDS; turn++)
        sends.push(await timed(() => visitor.get(path, { "accept-encoding": encoding })));
      const { result, ms } = sends.sort((one, other) => one.ms - other.ms)[SENDS >> 1];
      if (result.status !== 200) throw new Error(`The page came with ${result.status}: ${result.text}`);
      const size = Math.round(result.headers.get("content-length") / 1024);
      const share = ((100 * ms) / making.ms).toFixed(1);
      console.log(
        `hosted, ${encoding}: ${size} KiB sent and read in ${Math.round(ms)} ms, ${share}% of that (target: under 10%)`,
      );
    }
  } finally {
    await app?.stop();
    await github.stop();
  }
}
