import type { Submission } from '@ajuste/book';
import { Controller, Inject } from '@nestjs/common';
import type { CloseReport, ImportReport, Outcomes } from '../api/types';
import { HttpError } from '../http-error';
import { readFactBatch, refuseBody } from '../http/bodies';
import { Called, Endpoint, type Call } from '../http/endpoint';
import { Writer } from '../services/writer';

async function submissionOf({ caller, request }: Call<'submit' | 'preview'>): Promise<Submission> {
  return { by: caller.name, source: 'POST /v1/facts', facts: await readFactBatch(request.raw) };
}

@Controller()
export class WritesController {
  constructor(@Inject(Writer) private readonly writer: Writer) {}

  @Endpoint('submit')
  async submit(@Called() call: Call<'submit'>): Promise<Outcomes> {
    const items = await this.writer.submit(await submissionOf(call));
    const counts = { new: 0, repeat: 0, conflict: 0, invalid: 0 };
    for (const { result } of items) counts[result]++;
    return { items, ...counts };
  }

  @Endpoint('preview')
  async preview(@Called() call: Call<'preview'>): Promise<ImportReport> {
    return this.writer.preview(await submissionOf(call));
  }

  /** A close that stops is an error, so that a script that checks only the status does not take it for done. */
  @Endpoint('close')
  async close(@Called() { caller, params, query, request }: Call<'close'>): Promise<CloseReport> {
    await refuseBody(request.raw);
    const options = { by: caller.name, dryRun: query.dry_run, allowFuture: query.allow_future };
    const report = await this.writer.close({ until: params.date, options });
    if (!report.stopped) return report;
    const message = `The session of ${report.stopped.date} cannot be closed yet: report.stopped has what it lacks`;
    throw new HttpError(message, 'incomplete', { report });
  }
}
