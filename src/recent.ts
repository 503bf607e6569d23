const KEPT_MS = 60 * 60_000;

/** Keeps the values that were used last, up to a total size, until none has been used for an hour. */
export class Recent<Value> {
  /** The least recently used first. */
  private readonly entries = new Map<string, { value: Value; size: number }>();
  private size = 0;
  private expiry: NodeJS.Timeout | undefined;

  constructor(private readonly mostSize: number) {}

  get(key: string): Value | undefined {
    const entry = this.entries.get(key);
    if (entry) this.set(key, entry.value, entry.size);
    return entry?.value;
  }

  set(key: string, value: Value, size: number): void {
    this.forget(key);
    this.entries.set(key, { value, size });
    this.size += size;
    for (const oldest of this.entries.keys()) {
      if (this.size <= this.mostSize) break;
      this.forget(oldest);
    }
    this.expiry ??= setTimeout(() => this.entries.forEach((_, one) => this.forget(one)), KEPT_MS).unref();
    this.expiry.refresh();
  }

  private forget(key: string): void {
    this.size -= this.entries.get(key)?.size ?? 0;
    this.entries.delete(key);
  }
}
