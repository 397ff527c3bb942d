import { factId } from './batch';

const NONE: readonly number[] = [];
const FIBONACCI = 0x9e3779b1;

/** From a key's hash to the ids of one stream's facts, in flat arrays: a million keys take 25 MB and no objects. */
export class KeyIndex {
  /** The last record whose keys it holds. */
  position = 0;
  #size = 0;
  #hashes = new Uint32Array(16);
  /** Zero marks a free slot. */
  #ids = new Float64Array(16);

  /** Makes room at once for so many more keys, which costs less than growing to it. */
  reserve(keys: number): void {
    let slots = this.#ids.length;
    while ((this.#size + keys) * 2 > slots) slots *= 2;
    if (slots > this.#ids.length) this.#grow(slots);
  }

  addRecord(position: number, hashes: Uint32Array): void {
    hashes.forEach((hash, index) => this.add(hash, factId(position, index)));
    this.position = position;
  }

  add(hash: number, id: number): void {
    if (++this.#size * 2 > this.#ids.length) this.#grow(this.#ids.length * 2);
    this.#place(hash, id);
  }

  /** The facts that may have the key, newest first. */
  candidates(hash: number): readonly number[] {
    const mask = this.#ids.length - 1;
    let found: number[] | undefined;
    for (let slot = this.#home(hash), id; (id = this.#ids[slot]); slot = (slot + 1) & mask) {
      if (this.#hashes[slot] === hash) found = found ? [...found, id].sort((a, b) => b - a) : [id];
    }
    return found ?? NONE;
  }

  #home(hash: number): number {
    return Math.imul(hash, FIBONACCI) >>> (Math.clz32(this.#ids.length) + 1);
  }

  #place(hash: number, id: number): void {
    const mask = this.#ids.length - 1;
    let slot = this.#home(hash);
    while (this.#ids[slot]) slot = (slot + 1) & mask;
    this.#hashes[slot] = hash;
    this.#ids[slot] = id;
  }

  #grow(slots: number): void {
    const [hashes, ids] = [this.#hashes, this.#ids];
    this.#hashes = new Uint32Array(slots);
    this.#ids = new Float64Array(slots);
    for (let slot = 0; slot < ids.length; slot++) {
      const id = ids[slot];
      if (id) this.#place(hashes[slot] ?? 0, id);
    }
  }
}
