import { z } from "zod";
import { settingsSchema } from "../src/settings/parser.js";

export function settingsJsonSchema() {
  const schema = z.toJSONSchema(settingsSchema, { io: "input", target: "draft-7" });
  return `${JSON.stringify({ title: "threedot settings (.github/threedot.yml)", ...schema }, null, 2)}\n`;
}
