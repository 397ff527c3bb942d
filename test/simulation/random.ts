/** Every choice of a run comes from here, so that its seed replays it. The generator is SplitMix32. */
export function randomOf(seed) {
  let state = Math.imul(seed, 0x2c1b3c6d) ^ 0x5bd1e995;
  function fraction() {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }
  const int = (min, max) => min + Math.floor(fraction() * (max - min + 1));
  const chance = (probability) => fraction() < probability;
  const shuffled = (items) =>
    items
      .map((item) => [fraction(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return {
    int,
    chance,
    shuffled,
    pick: (items) => items[int(0, items.length - 1)],
    some: (items, probability) => items.filter(() => chance(probability)),
    times: (min, max, make) => Array.from({ length: int(min, max) }, (_, index) => make(index)),
    /** A made-up figure as text, within `spread` of `centre`. */
    around: (centre, spread, places) => (centre + spread * (2 * fraction() - 1)).toFixed(places),
  };
}
