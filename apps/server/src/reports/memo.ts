/** Remembers the latest results of work whose answer never changes, such as a sum over a closed session. */
export class Memo<Value> {
  readonly #values = new Map<string, Promise<Value>>();

  constructor(private readonly size: number) {}

  /** Callers that come while it is being worked out share the work. A failure is forgotten. */
  get(key: readonly unknown[], work: () => Promise<Value>): Promise<Value> {
    const text = JSON.stringify(key);
    let value = this.#values.get(text);
    if (!value) {
      const [oldest] = this.#values.keys();
      if (oldest !== undefined && this.#values.size >= this.size) this.#values.delete(oldest);
      this.#values.set(text, (value = work()));
      value.catch(() => this.#values.delete(text));
    }
    return value;
  }
}
