import { writeFileSync } from "node:fs";
import { settingsJsonSchema } from "./settings-schema.js";

writeFileSync(new URL("../settings.schema.json", import.meta.url), settingsJsonSchema());
