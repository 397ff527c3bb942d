import { useId, type ReactNode } from 'react';

interface CardProps {
  readonly title: string;
  readonly note?: string;
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

export function Card({ title, note, actions, children }: CardProps): ReactNode {
  const heading = useId();
  return (
    <section className="card" aria-labelledby={heading}>
      <div className="heading">
        <div>
          <h2 id={heading}>{title}</h2>
          {note && <p className="muted">{note}</p>}
        </div>
        {actions && <div className="actions">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

type Pair = readonly [name: string, value: ReactNode];

/** Named values side by side. One that is `false` or has no value is left out. */
export function Pairs({ pairs, large }: { pairs: readonly (Pair | false)[]; large?: boolean }): ReactNode {
  const given = pairs.filter((pair) => pair !== false).filter(([, value]) => value !== null && value !== undefined);
  return (
    <dl className={large ? 'pairs large' : 'pairs'}>
      {given.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export type Tone = 'good' | 'warning' | 'bad';

const MARKS: Record<Tone, string> = { good: '✓', warning: '!', bad: '✕' };

export function Mark({ tone }: { tone: Tone }): ReactNode {
  return (
    <span className={`mark ${tone}`} aria-hidden="true">
      {MARKS[tone]}
    </span>
  );
}

export function Notice({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <Mark tone={tone} />
      <div>{children}</div>
    </div>
  );
}

export function Badge({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge ${tone ?? ''}`}>{children}</span>;
}
