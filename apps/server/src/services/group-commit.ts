import type { Outcome, Submission } from '@ajuste/book';
import { Refusal } from '@ajuste/calendar';

const MAX_GROUP_FACTS = 50_000;
const MAX_WAITING_FACTS = 200_000;

interface Waiting {
  readonly submission: Submission;
  resolve(outcomes: Outcome[]): void;
  reject(error: unknown): void;
}

/** Submissions that come during one commit share the next, and so its wait for the disk. None waits for company. */
export class GroupCommit {
  readonly #waiting: Waiting[] = [];
  #waitingFacts = 0;
  #running: Promise<void> | undefined;

  constructor(private readonly commit: (submissions: readonly Submission[]) => Promise<Outcome[][]>) {}

  submit(submission: Submission): Promise<Outcome[]> {
    return new Promise((resolve, reject) => {
      if (this.#waitingFacts >= MAX_WAITING_FACTS)
        throw new Refusal('Too many facts are waiting to be recorded', 'busy');
      this.#waitingFacts += submission.facts.length;
      this.#waiting.push({ submission, resolve, reject });
      this.#running ??= this.#run();
    });
  }

  /** Resolves once all that has been submitted is answered. */
  async drained(): Promise<void> {
    await this.#running;
  }

  async #run(): Promise<void> {
    do await this.#commitGroup(this.#takeGroup());
    while (this.#waiting.length > 0);
    this.#running = undefined;
  }

  #takeGroup(): Waiting[] {
    let [size, facts] = [0, 0];
    for (const { submission } of this.#waiting) {
      if (facts >= MAX_GROUP_FACTS) break;
      size++;
      facts += submission.facts.length;
    }
    this.#waitingFacts -= facts;
    return this.#waiting.splice(0, size);
  }

  async #commitGroup(group: readonly Waiting[]): Promise<void> {
    try {
      const outcomes = await this.commit(group.map(({ submission }) => submission));
      for (const [index, { resolve, reject }] of group.entries()) {
        if (outcomes[index]) resolve(outcomes[index]);
        else reject(new Error(`The book gave no outcomes for submission ${index}`));
      }
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
  }
}
