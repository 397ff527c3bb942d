import { Refusal, type Day, type Problem } from '@ajuste/calendar';
import { countsFrom, type Fact, type FactOf, type FactSource } from '@ajuste/positions';
import type { Origin, Stored } from '../log/batch';
import { isStanding, type Journal } from '../log/journal';
import { loadNotices } from '../log/references';
import type { LogRecord } from '../ports';
import type { ImportReport, RecordOptions, SourceReport } from '../reports';
import { admissionKey, inadmissible } from './admission';
import { conflictOf, type Intake, type Keyed } from './intake';
import { judge, type Circumstances } from './judge';
import { Rerun } from './rerun';

/** An import stops reading once it has this many bad lines, and keeps as many warnings. */
export const MAX_PROBLEMS = 1000;
const MAX_FILE_NAME = 1000;

type Counts = { -readonly [Field in keyof SourceReport]: SourceReport[Field] };

/** Takes whole files into a draft, and gathers all that is wrong with them. */
export class Import {
  readonly #problems: Problem[] = [];
  readonly #warnings: Problem[] = [];
  readonly #files: Counts[] = [];
  readonly #toAdmit = new Map<string, Map<string | FactOf, FactOf>>();
  /** Under `revise`, where this import repeated each fact of the book: it may not then revise it too. */
  readonly #repeated = new Map<number, readonly [file: string | undefined, line: number | undefined]>();
  readonly #circumstances: Circumstances;
  readonly #rerun: Rerun;
  #conflicts = 0;
  #late = 0;
  #read = 0;

  constructor(
    private readonly intake: Intake,
    private readonly options: RecordOptions,
    private readonly at: string,
    private readonly lastClose: Day | undefined,
  ) {
    const { revise = false, reason } = options;
    this.#rerun = new Rerun(intake.journal);
    this.#circumstances = { calendar: intake.notices.calendar, revising: revise, hasReason: reason !== undefined };
  }

  async read({ name: file, chunks }: FactSource): Promise<void> {
    const { by, reason, onProgress } = this.options;
    const origin = { at: this.at, by, file: file.slice(-MAX_FILE_NAME), reason };
    const counts = { file, new: 0, repeats: 0, revised: 0, cancelled: 0, skipped: 0 };
    this.#files.push(counts);
    try {
      for await (const { facts, lines, problems = [], warnings = [], skipped = 0 } of chunks) {
        for (const problem of problems) this.#problems.push({ file, ...problem });
        for (const cause of warnings) this.#warn({ file, cause });
        counts.skipped += skipped;
        for (let row = 0; row < facts.length && this.#problems.length < MAX_PROBLEMS; row++) {
          const fact = facts[row] as Fact;
          if (this.#rerun.repeats(fact)) {
            counts.repeats++;
            continue;
          }
          const keyed = this.intake.keyed(fact) ?? (await this.intake.load(fact));
          if (isStanding(fact) && this.intake.isUnknown(keyed)) this.#add(keyed, undefined, origin, lines[row], counts);
          else await this.#weigh(keyed, await this.intake.versions(keyed), origin, lines[row], counts);
        }
        if (this.#problems.length >= MAX_PROBLEMS) return;
        onProgress?.({ unit: 'facts', done: (this.#read += facts.length) });
      }
    } catch (error) {
      if (!(error instanceof Refusal) || error.code !== 'invalid') throw error;
      const named = error.message.includes(file) ? { cause: error.message } : { file, cause: error.message };
      this.#problems.push(...(error.problems.length > 0 ? error.problems : [named]));
    }
  }

  /** Checks the new facts against the notices, those that came with them included. Throws if anything is wrong. */
  async conclude(drafted: Journal, records: readonly LogRecord[]): Promise<ImportReport> {
    const notices = await loadNotices(drafted);
    let refused = false;
    for (const sample of [...this.#toAdmit.values()].flatMap((samples) => [...samples.values()])) {
      refused ||= (await inadmissible(sample, notices, () => drafted)) !== undefined;
    }
    for (const { position } of refused ? records : []) {
      if (this.#problems.length >= MAX_PROBLEMS) break;
      const batch = await drafted.read(position);
      for (const fact of batch.facts().filter(isStanding)) {
        const problem = await inadmissible(fact, notices, () => drafted);
        if (problem) this.#problems.push({ file: batch.body.origin.file, line: fact.line, ...problem });
      }
    }
    if (this.#problems.length > 0) throw this.#refusal();
    return { files: this.#files, late: this.#late, warnings: this.#warnings };
  }

  async #weigh(
    keyed: Keyed,
    versions: readonly Stored[],
    origin: Origin,
    line: number | undefined,
    counts: Counts,
  ): Promise<void> {
    const { fact } = keyed;
    const [current] = versions;
    const said = current && this.#repeated.get(current.fact_id);
    const contested =
      current !== undefined && this.#circumstances.revising && (said !== undefined || this.intake.isDrafted(current));
    const verdict = judge(
      fact,
      versions,
      contested ? { ...this.#circumstances, revising: false } : this.#circumstances,
    );

    if (verdict.result === 'repeat' && !verdict.stale) {
      counts.repeats++;
      if (current && this.#circumstances.revising) this.#repeated.set(current.fact_id, [origin.file, line]);
      else if (current && !this.intake.isDrafted(current)) await this.#rerun.resume(current, keyed.stream);
      return;
    }
    const remark =
      said && verdict.result === 'conflict'
        ? conflictOf(fact, verdict.differences, `${said[0]}, line ${said[1]}`, 'keep one of the two')
        : await this.intake.remark(fact, verdict, current);
    const placed = remark && { file: counts.file, line, ...remark };

    if (verdict.result === 'new') this.#add(keyed, current, origin, line, counts);
    if (verdict.result === 'repeat') counts.repeats++;
    if (verdict.result === 'conflict') this.#conflicts++;
    if (placed && (verdict.result === 'new' || verdict.result === 'repeat')) this.#warn(placed);
    else if (placed) this.#problems.push(placed);
  }

  #add(keyed: Keyed, current: Stored | undefined, origin: Origin, line: number | undefined, counts: Counts): void {
    const { fact, stream } = keyed;
    this.intake.add(keyed, origin, line, current?.fact_id);
    if (current) this.#rerun.replace(current.fact_id);
    counts.new++;
    if (this.#isLate(fact) || (current && this.#isLate(current))) this.#late++;
    if (!isStanding(fact)) return void counts.cancelled++;
    if (current) counts.revised++;

    let samples = this.#toAdmit.get(stream);
    if (!samples) this.#toAdmit.set(stream, (samples = new Map<string | FactOf, FactOf>()));
    const key = admissionKey(fact);
    if (!samples.has(key)) samples.set(key, fact);
  }

  #isLate(fact: Fact): boolean {
    const day = this.lastClose !== undefined && isStanding(fact) ? countsFrom(fact) : undefined;
    return day !== undefined && day <= (this.lastClose ?? '');
  }

  #warn(warning: Problem): void {
    if (this.#warnings.length < MAX_PROBLEMS) this.#warnings.push(warning);
  }

  #refusal(): Refusal {
    const order = this.#files.map(({ file }) => file);
    const problems = this.#problems
      .slice(0, MAX_PROBLEMS)
      .sort((a, b) => order.indexOf(a.file ?? '') - order.indexOf(b.file ?? '') || (a.line ?? 0) - (b.line ?? 0));
    const count = problems.length === 1 ? '1 problem' : `${problems.length} problems`;
    const found = problems.length >= MAX_PROBLEMS ? `reading stopped at ${count}` : count;
    return new Refusal(
      `Nothing was imported: ${found}`,
      this.#conflicts === problems.length ? 'conflict' : 'invalid',
      problems,
    );
  }
}
