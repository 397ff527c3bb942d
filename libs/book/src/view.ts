import { Journal } from './log/journal';
import type { Checkpoint, ProjectionReader, SessionSummary, Stores } from './ports';

/** A book at one moment. Runs never change, so what it names stays readable while others write. */
export interface View {
  readonly checkpoint: Checkpoint | undefined;
  /** The last close. */
  readonly last: SessionSummary | undefined;
  readonly journal: Journal;
  readonly projections: ProjectionReader;
}

export async function viewOf({ log, projections }: Stores): Promise<View> {
  for (;;) {
    const checkpoint = await projections.checkpoint();
    const [last] = await projections.sessions({ last: 1 });
    // A close that came between the two reads would be ahead of the checkpoint.
    const overtaken = last && last.position > (checkpoint?.position ?? 0);
    if (overtaken && (await projections.checkpoint())?.position !== checkpoint?.position) continue;
    return { checkpoint, last, projections, journal: new Journal(log, projections, checkpoint?.position ?? 0) };
  }
}
