import { type Content, type Html, markup } from "./html.js";

/** Words that a reader would take for the link's address. */
const LIKE_AN_ADDRESS = /:\/\/|^www\.|\.\w+\//;

function webAddress(address: string): URL | undefined {
  // Without the slashes a browser would take it for a path on the page's own host.
  return /^https?:\/\//i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
}

/** A link that says where it leads. An address that is not on the web is shown, and is no link. */
export function linkHtml(address: string, label: Content, words: string): Html {
  const url = webAddress(address);
  if (!url)
    return address === "" || address.endsWith(words) ? markup`${label}` : markup`${label} (${address})`;
  // In `https://github.com@example.com`, what looks like the host is a user's name.
  url.username = url.password = "";
  const isItsAddress = [words, `${words}/`].includes(url.href);
  const target = LIKE_AN_ADDRESS.test(words) ? url.href : url.host;
  return markup`
    <a href="${url.href}" rel="noreferrer nofollow">${words.trim() === "" ? "link" : label}</a>
    ${!isItsAddress && markup` <small class="target">(${target})</small>`}`;
}

/** Loading a picture would tell its host who is reading. */
export function pictureHtml(address: string, words: string): Html {
  const label = words === "" ? "Picture" : `Picture: ${words}`;
  return webAddress(address) ? linkHtml(address, label, label) : markup`${label}`;
}
