import { hkdfSync } from "node:crypto";
import { parseCookie, stringifySetCookie } from "cookie";
import { EncryptJWT, errors, jwtDecrypt, type JWTPayload } from "jose";
import type { PageConfig } from "../config.js";

const FORMAT = "v1.";

/** Encrypts and signs values of one kind. Every machine with the same settings has the same key. */
export class Seal<Value extends object> {
  private readonly key: Uint8Array;

  constructor(purpose: string, { clientSecret }: PageConfig, webhookSecret: string) {
    const info = `threedot ${FORMAT}${purpose}`;
    this.key = new Uint8Array(hkdfSync("sha256", clientSecret, webhookSecret, info, 32));
  }

  async close(value: Value, lifeMs: number): Promise<string> {
    const sealed = await new EncryptJWT(value as JWTPayload)
      .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
      .setExpirationTime(new Date(Date.now() + lifeMs))
      .encrypt(this.key);
    return FORMAT + sealed;
  }

  /** Undefined if it is altered, expired, of another format or sealed with another key. */
  async open(text: string | undefined): Promise<Value | undefined> {
    if (!text?.startsWith(FORMAT)) return undefined;
    try {
      const { payload } = await jwtDecrypt<Value>(text.slice(FORMAT.length), this.key, {
        keyManagementAlgorithms: ["dir"],
        contentEncryptionAlgorithms: ["A256GCM"],
        requiredClaims: ["exp"],
      });
      return payload;
    } catch (error) {
      if (error instanceof errors.JOSEError) return undefined;
      throw error;
    }
  }
}

/** A cookie that no script can read. On https, its prefix keeps a sibling domain from setting it. */
export class Cookie {
  private readonly name: string;
  private readonly secure: boolean;

  constructor(name: string, { baseUrl }: PageConfig) {
    this.secure = baseUrl.startsWith("https:");
    this.name = this.secure ? `__Host-${name}` : name;
  }

  readFrom(header: string | undefined): string | undefined {
    return parseCookie(header ?? "")[this.name];
  }

  /** The values of all cookies whose names begin with this one's. */
  readAllFrom(header: string | undefined): string[] {
    const cookies = Object.entries(parseCookie(header ?? ""));
    return cookies.flatMap(([name, value]) => (name.startsWith(this.name) && value ? [value] : []));
  }

  set(value: string, lifeMs: number): Record<string, string> {
    const { name, secure } = this;
    // Strict would leave the cookie out when a person follows the link on GitHub.
    const attributes = { httpOnly: true, sameSite: "lax", secure, path: "/" } as const;
    return {
      "set-cookie": stringifySetCookie({ name, value, maxAge: Math.floor(lifeMs / 1000), ...attributes }),
    };
  }

  clear(): Record<string, string> {
    return this.set("", 0);
  }
}
