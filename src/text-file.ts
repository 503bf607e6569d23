/** Decodes a file that a person saved: UTF-8 or UTF-16, with or without a byte-order mark, with any line ends. */
export function decodeTextFile(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const text = new TextDecoder(bigEndian ? "utf-16be" : littleEndian ? "utf-16le" : "utf-8").decode(bytes);
  return text.replace(/\r\n?/g, "\n");
}
