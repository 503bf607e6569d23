export { commitWord, shellWord } from "./repairs/commands.js";
