const PROJECTION_WRITES = ['addCatalogRow', 'addAccounts', 'addEntries', 'addSession', 'setCheckpoint', 'commit'];

export class Fault extends Error {}

/** `target` with some methods replaced. The rest stay bound to it, as its private fields require. */
function overriding(target, methods) {
  return new Proxy(target, {
    get: (_, name) => methods[name] ?? (typeof target[name] === 'function' ? target[name].bind(target) : target[name]),
  });
}

/**
 * Stores as one process sees them. `arm` makes a coming write fail, just before it happens or just after. If the
 * fault is fatal the process is dead: no later write gets through, and `bury` does what the system would do.
 */
export function faulty({ log, projections }) {
  let plan;
  let dead = false;
  const leftovers = new Set();

  function step(write, moment) {
    if (dead) throw new Fault('a write by a dead process');
    if (!plan || (plan.write && plan.write !== write) || plan.steps-- > 0) return;
    [dead, plan] = [plan.fatal, undefined];
    throw new Fault(`${moment} ${write}`);
  }

  const guarded =
    (target, write) =>
    async (...given) => {
      step(write, 'before');
      await target[write](...given);
      step(write, 'after');
    };

  async function* failingMidway(records) {
    for await (const record of records) {
      yield record;
      step('record', 'after a');
    }
  }

  /** Remembers what a process must undo, which a dead one cannot. */
  function owed(undo) {
    leftovers.add(undo);
    return async () => {
      if (!dead && leftovers.delete(undo)) await undo();
    };
  }

  const stores = {
    log: overriding(log, {
      append: (after, records) => guarded(log, 'append')(after, failingMidway(records)),
      close: async () => {},
    }),
    projections: overriding(projections, {
      lock: async (...given) => owed(await projections.lock(...given)),
      async begin(options) {
        const writer = await projections.begin(options);
        const writes = Object.fromEntries(PROJECTION_WRITES.map((write) => [write, guarded(writer, write)]));
        return overriding(writer, { ...writes, rollback: owed(() => writer.rollback()) });
      },
      close: async () => {},
    }),
  };

  return {
    stores,
    /** `steps` counts the moments to let pass, of any write or only of `write`. */
    arm: (fault) => (plan = fault && { ...fault }),
    async bury() {
      dead = true;
      for (const undo of [...leftovers].reverse()) await undo();
    },
  };
}
