/** Computes once for each list of texts. */
export function remembered(compute) {
  const answers = new Map();
  return (...given) => {
    const key = given.length === 1 ? given[0] : given.join(' ');
    if (!answers.has(key)) answers.set(key, compute(...given));
    return answers.get(key);
  };
}
