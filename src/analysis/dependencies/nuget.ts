import { declared, type Reader } from "./package.js";
import { cut } from "../../values.js";

const ITEM = /<(?:(?:Global)?PackageReference|PackageVersion)\s/;
const ITEM_END = /<\/(?:(?:Global)?PackageReference|PackageVersion)>/;

/** A reference with no version is left out: `Directory.Packages.props` declares that package. */
export const readNuGet: Reader = ({ text }) => {
  const xml = text.replace(/<!--[^]*?(?:-->|$)/g, "");
  const properties = new Map<string, string | undefined>();
  for (const [, name = "", value = ""] of xml.matchAll(/<([\w-]+)(?:\s[^<>]*)?>([^<]*)<\/\1>/g)) {
    // Which of several values holds depends on conditions, which only a build can tell.
    properties.set(name, properties.has(name) ? undefined : value.trim());
  }
  const expand = (value: string): string =>
    value.replace(/\$\(([\w-]+)\)/g, (whole, name: string) => properties.get(name) ?? whole);

  return xml
    .split(ITEM)
    .slice(1)
    .flatMap((item) => {
      const [tag] = cut(item, "<");
      const children = tag.includes("/>") ? "" : item.split(ITEM_END, 1)[0]!;
      const valueOf = (key: string): string | undefined =>
        new RegExp(`(?:^|\\s)${key}\\s*=\\s*["']([^"']*)`, "i").exec(tag)?.[1] ??
        new RegExp(`<${key}>([^<]*)`, "i").exec(children)?.[1];
      const names = valueOf("(?:Include|Update)") ?? "";
      const version = expand(valueOf("VersionOverride") ?? valueOf("Version") ?? "").trim();
      if (version === "") return [];
      // `[1.2.3]` asks for exactly that version.
      const plain = version.replace(/^\[([^,]+)\]$/, "$1");
      return (expand(names).match(/[^;\s]+/g) ?? []).map((name) => declared(name, plain));
    });
};
