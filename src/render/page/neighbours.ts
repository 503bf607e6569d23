import type { ToldNeighbours } from "../../report/model.js";
import { describeNeighbours } from "../wording/neighbours.js";
import { type Content, markup } from "./html.js";
import { phraseHtml } from "./phrases.js";

export function neighboursHtml(beside: ToldNeighbours | undefined): Content {
  const line = beside && describeNeighbours(beside);
  return line && markup`<p id="neighbours"><b>Beside it:</b> ${phraseHtml(line)}</p>`;
}
