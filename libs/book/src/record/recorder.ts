import { Refusal } from '@ajuste/calendar';
import { fields, type FactSource, type Rules } from '@ajuste/positions';
import type { z } from 'zod';
import { tryCorrections } from '../close/trial';
import type { Keeper } from '../keeper';
import { loadNotices } from '../log/references';
import type { ImportReport, Outcome, RecordOptions, Submission } from '../reports';
import type { View } from '../view';
import type { Draft } from './draft';
import { Import } from './import';
import { Intake, type KeyIndexes } from './intake';
import { submit } from './submit';

function checkText(what: string, schema: z.ZodString, text: string): string {
  const { data, error } = schema.safeParse(text);
  if (data === undefined) throw new Refusal(`${what} ${error?.issues[0]?.message}`);
  return data;
}

export const checkSender = (by: string): string => checkText("The sender's name", fields.reason, by);

/** The two ways in: whole files, and facts one by one. */
export class Recorder {
  readonly #indexes: KeyIndexes = new Map();

  constructor(
    private readonly keeper: Keeper,
    private readonly rules: Rules,
    private readonly now: () => Date,
  ) {}

  async record(sources: readonly FactSource[], given: RecordOptions): Promise<ImportReport> {
    if (given.revise && given.reason === undefined) throw new Refusal('A revision needs a reason');
    const reason = given.reason === undefined ? undefined : checkText('The reason', fields.reason, given.reason);
    const options = { ...given, by: checkSender(given.by), reason };

    const work = async (view: View): Promise<ImportReport> => {
      const intake = await this.#intake(view, options.dryRun ? new Map() : this.#indexes);
      const job = new Import(intake, options, this.now().toISOString(), view.last?.date);
      for (const source of sources) await job.read(source);
      const finished = intake.draft.finish();
      const journal = intake.drafted(finished);
      const report = await job.conclude(journal, finished.records);
      if (options.dryRun) return { ...report, ...(await tryCorrections({ ...view, journal }, this.rules)) };
      await this.#commit(view, intake, finished);
      return report;
    };
    return options.dryRun ? work(await this.keeper.read()) : this.keeper.write(`an import by ${options.by}`, work);
  }

  async submit(given: readonly Submission[]): Promise<Outcome[][]> {
    const submissions = given.map(({ by, source, facts }) => ({
      by: checkSender(by),
      source: checkText('The source', fields.reason, source),
      facts,
    }));
    return this.keeper.write('recording facts', async (view) => {
      const intake = await this.#intake(view, this.#indexes);
      const outcomes = await submit(intake, submissions, this.now().toISOString());
      await this.#commit(view, intake, intake.draft.finish());
      return outcomes;
    });
  }

  async #intake({ journal, projections, checkpoint }: View, indexes: KeyIndexes): Promise<Intake> {
    return new Intake(journal, projections, checkpoint?.digest ?? null, indexes, await loadNotices(journal));
  }

  async #commit(view: View, intake: Intake, { records, catalog }: ReturnType<Draft['finish']>): Promise<void> {
    const [first, last] = [records[0], records.at(-1)];
    if (first && last) {
      await this.keeper.transaction(async (tx) => {
        for (const { row, hashes } of catalog) await tx.addCatalogRow(row, hashes);
        await tx.setCheckpoint({
          book: view.checkpoint?.book ?? first.digest,
          position: last.position,
          digest: last.digest,
        });
        await this.keeper.publish(tx, view.journal.upTo, records);
      });
    }
    intake.committed(last?.position ?? view.journal.upTo);
  }
}
