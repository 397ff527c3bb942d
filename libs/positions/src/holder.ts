/** An account, named within its member. */
export interface Holder {
  readonly member: string;
  readonly account: string;
}

/** An account's signed quantity of one series. */
export interface Holding {
  readonly ticker: string;
  readonly quantity: number;
}

const FIRST_SURROGATE = 0xd800;
const AFTER_SURROGATES = 0xe000;

/** By code point, which is the order of UTF-8 bytes and so of every store, whatever the locale. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  for (let index = 0, shared = Math.min(a.length, b.length); index < shared; index++) {
    const [x, y] = [a.charCodeAt(index), b.charCodeAt(index)];
    if (x === y) continue;
    // In UTF-16 the planes beyond U+FFFF come before U+E000; by code point they come last.
    const straddles = x >= FIRST_SURROGATE && y >= FIRST_SURROGATE && x < AFTER_SURROGATES !== y < AFTER_SURROGATES;
    return straddles ? y - x : x - y;
  }
  return a.length - b.length;
}

export function compareHolders(a: Holder, b: Holder): number {
  return compareText(a.member, b.member) || compareText(a.account, b.account);
}

/** A value for each account. */
export class HolderMap<Value> {
  readonly #members = new Map<string, Map<string, Value>>();
  #size = 0;

  get size(): number {
    return this.#size;
  }

  get(member: string, account: string): Value | undefined {
    return this.#members.get(member)?.get(account);
  }

  set(member: string, account: string, value: Value): Value {
    let accounts = this.#members.get(member);
    if (!accounts) this.#members.set(member, (accounts = new Map<string, Value>()));
    if (!accounts.has(account)) this.#size++;
    accounts.set(account, value);
    return value;
  }

  /** By member, then account. */
  sorted(): Value[] {
    const inOrder = <Item>(map: Map<string, Item>): Item[] =>
      [...map.keys()].sort(compareText).map((key) => map.get(key) as Item);
    return inOrder(this.#members).flatMap(inOrder);
  }
}
