import { lazy, Suspense, useState, type ReactNode } from 'react';
import { useText } from '../text/language';
import { Loading } from './states';
import { LongTable } from './table';

// The drawing library is most of the bundle, and closing the day needs none of it.
const Plot = lazy(() => import('./plot'));

export interface Point {
  readonly label: string;
  /** For lines, the day or month that places it. */
  readonly date?: string;
  /** Exact text, one for each series. */
  readonly values: readonly (string | null)[];
}

export interface ChartProps {
  readonly label: string;
  readonly kind: 'bars' | 'lines';
  /** What the points' labels are. */
  readonly across: string;
  readonly series: readonly string[];
  readonly points: readonly Point[];
  /** Writes a value. */
  readonly show: (value: string) => string;
}

/** A chart, with its exact figures a click away for those who cannot use a picture. */
export function Chart(chart: ChartProps): ReactNode {
  const { t } = useText();
  const [open, setOpen] = useState(false);
  const { label, across, series, points, show } = chart;
  return (
    <figure aria-label={label}>
      <div className="chart">
        <Suspense fallback={<Loading />}>
          <Plot {...chart} />
        </Suspense>
      </div>
      <details onToggle={(event) => setOpen(event.currentTarget.open)}>
        <summary>{t('Figures')}</summary>
        {open && (
          <div className="stack">
            <LongTable
              label={label}
              rows={points}
              size={12}
              columns={[
                { header: across, cell: (point) => point.label },
                ...series.map((header, index) => ({
                  header,
                  kind: 'figure' as const,
                  cell: ({ values }: Point) => values[index] && show(values[index]),
                })),
              ]}
            />
          </div>
        )}
      </details>
    </figure>
  );
}
