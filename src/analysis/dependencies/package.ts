export interface Checksum {
  algorithm: string;
  digest: string;
  /** Which of a release's several files it is of. */
  file?: string;
}

/** One copy of a package, as a lock file or a manifest records it. */
export interface Package {
  name: string;
  version: string;
  direct: boolean;
  /** Empty where the file leaves the registry unsaid. */
  hosts: string[];
  /** The host is only the start of the package's own name, so it is no news. */
  hostIsInName?: boolean;
  checksums: Checksum[];
}

/** The version of a package that leaves the choice to another file. */
export const MANAGED = "managed";

/** A package that only its name and version are known of. */
export const declared = (name: string, version: string): Package => ({
  name,
  version,
  direct: true,
  hosts: [],
  checksums: [],
});

export interface Reading {
  text: string;
  /** The manifest beside the file, for a format that asks for one. */
  manifest: string | undefined;
}

/** Throws if the text is not of its format. One that needs a library loads it first, and so gives a promise. */
export type Reader = (reading: Reading) => Package[] | Promise<Package[]>;
