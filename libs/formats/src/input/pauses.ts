/** What `take` gives at each pause of some work that hands its results to callbacks. */
export async function* atEachPause<Taken>(work: AsyncGenerator<void>, take: () => Taken): AsyncGenerator<Taken> {
  try {
    while (!(await work.next()).done) yield take();
  } finally {
    await work.return(undefined);
  }
}
