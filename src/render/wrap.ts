/** Breaks a line at spaces. Its further lines start with `indent`, and a word that is too long stays whole. */
export function wrap(text: string, width: number, indent: string): string[] {
  if (text.length <= width) return [text];
  const lines = [""];
  for (const word of text.match(/ *[^ ]+/g) ?? []) {
    if (lines.at(-1) === "" || lines.at(-1)!.length + word.length <= width) lines[lines.length - 1] += word;
    else lines.push(indent + word.trimStart());
  }
  return lines;
}
