import { type Language, setOf } from "../language.js";

/** JavaScript's grammar reads JSON, comments included. Nothing that only JavaScript allows is equal here. */
export const json: Language = {
  family: "json",
  grammar: "javascript",
  extensions: ["json", "jsonc"],
  atoms: setOf("string unary_expression"),
  blocks: new Set(),
  lists: setOf("array object"),
  declarations: {},
};
