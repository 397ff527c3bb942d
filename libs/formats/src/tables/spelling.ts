const UNIT = /[([]\s*(r\$|brl|%|% ?a\.? ?a\.?|pontos|points|contratos|contracts)\s*[)\]]/g;

/** A header or a keyword without its letter case, accents, spaces, punctuation and unit: `Preço (R$)` is `preco`. */
export function fold(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(UNIT, '')
    .replace(/[^a-z0-9]/g, '');
}

const FULL_WIDTH_OFFSET = 0xfee0;

/** Full-width letters and digits as plain ones, and every kind of space as a space. */
export function narrow(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (char) => String.fromCharCode(char.charCodeAt(0) - FULL_WIDTH_OFFSET))
    .replace(/\s+/g, ' ');
}

export const tickerOf = (text: string): string => narrow(text).replaceAll(' ', '').toUpperCase();

export const MAX_REMEMBERED = 50_000;

/** A file says the same dates, tickers and prices many times. */
export function remembering<Value>(read: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) {
      if (known.size >= MAX_REMEMBERED) known.clear();
      known.set(text, (value = read(text)));
    }
    return value;
  };
}
