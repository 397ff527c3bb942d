import { NOTICE_TYPES, parseFact, type Fact } from '@ajuste/positions';
import type { Origin } from '../log/batch';
import { isStanding } from '../log/journal';
import { loadNotices } from '../log/references';
import type { Outcome, Submission } from '../reports';
import { inadmissible } from './admission';
import type { Intake } from './intake';
import { judge } from './judge';

const changesAdmission = ({ type }: Fact): boolean =>
  type !== 'AccountClassified' && (NOTICE_TYPES as readonly string[]).includes(type);

/** Drafts each fact that can be taken, in order, and answers for every one. */
export async function submit(intake: Intake, submissions: readonly Submission[], at: string): Promise<Outcome[][]> {
  let { notices } = intake;

  async function take(raw: unknown, origin: Origin): Promise<Outcome> {
    const parsed = parseFact(raw);
    if (parsed.problems) return { result: 'invalid', problems: parsed.problems };
    const { fact } = parsed;
    const keyed = intake.keyed(fact) ?? (await intake.load(fact));
    const versions = await intake.versions(keyed);
    const verdict = judge(fact, versions, { calendar: notices.calendar, revising: false, hasReason: false });
    const remark = await intake.remark(fact, verdict, versions[0]);

    if (verdict.result === 'new') {
      const problem = isStanding(fact) ? await inadmissible(fact, notices, () => intake.drafted()) : undefined;
      if (problem) return { result: 'invalid', problems: [problem] };
      intake.add(keyed, origin, undefined, versions[0]?.fact_id);
      if (changesAdmission(fact)) notices = await loadNotices(intake.drafted());
    }
    return { result: verdict.result, problems: remark ? [remark] : [] };
  }

  // Senders alike share an origin, and so a record.
  const origins = new Map<string, Origin>();
  const outcomes: Outcome[][] = [];
  for (const { by, source, facts } of submissions) {
    const key = JSON.stringify([by, source]);
    const origin = origins.get(key) ?? { at, by, file: source };
    origins.set(key, origin);
    const answers: Outcome[] = [];
    for (const raw of facts) answers.push(await take(raw, origin));
    outcomes.push(answers);
  }
  return outcomes;
}
