import { expect } from "@jest/globals";
import { Visitor } from "./visitor.js";

/**
 * Ends sessions in both ways, on one App, and checks that `other` refuses them. GitHub goes on taking
 * the tokens, so only the ledger can tell. `restart` makes a lone App forget what it has in memory.
 */
export async function expectSessionsToEnd(github, app, other, restart = async () => undefined) {
  const [leaving, staying, revoking] = await Promise.all(
    ["maintainer", "maintainer", "revoker"].map((login) => Visitor.signedIn(app, login)),
  );
  const copies = [leaving, staying, revoking].map((visitor) => visitor.copy(other));
  const areSignedIn = () =>
    Promise.all(copies.map(async (copy) => (await copy.get("/example/none/pull/1")).status !== 302));
  expect(await areSignedIn()).toEqual([true, true, true]);

  github.intercept = ({ id }) => (id === "apps/delete-token" ? { status: 503 } : undefined);
  expect((await leaving.post("/auth/sign-out")).json).toEqual({ signedOut: true });
  expect(await github.oauth.deliverRevoked("revoker")).toBe(200);
  await restart();
  expect(await areSignedIn()).toEqual([false, true, false]);

  const back = await Visitor.signedIn(other, "revoker");
  expect((await back.get("/example/none/pull/1")).status).toBe(404);
}
