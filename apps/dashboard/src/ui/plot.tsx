import type { ReactNode } from 'react';
import { Bar, CartesianGrid, ComposedChart, Line, ReferenceLine, Tooltip, XAxis, YAxis } from 'recharts';
import { useText } from '../text/language';
import type { ChartProps, Point } from './chart';

// Floats place the marks and draw the scale. Every figure that is shown comes from a point's exact text.

const DASHES = [undefined, '6 3', '2 3'];
const MAX_DOTS = 45;
const AXIS = { tick: { fill: 'var(--muted)' }, tickLine: false, tickMargin: 6, stroke: 'var(--line)' };

const colour = (index: number): string => `var(--series-${index})`;
const heightOf = (index: number) => (point: Point) => (point.values[index] ? Number(point.values[index]) : null);
const timeOf = ({ date = '' }: Point): number => Date.parse(date);

function Legend({ kind, series }: ChartProps): ReactNode {
  return (
    <div className="legend">
      {series.map((name, index) => (
        <span key={name}>
          <svg width={kind === 'bars' ? 10 : 22} height="10" aria-hidden="true">
            <path
              d="M0 5h22"
              stroke={colour(index)}
              strokeWidth={kind === 'bars' ? 10 : 2}
              strokeDasharray={kind === 'bars' ? undefined : DASHES[index]}
            />
          </svg>
          {name}
        </span>
      ))}
    </div>
  );
}

function Reading({ point, chart }: { point?: Point; chart: ChartProps }): ReactNode {
  return (
    point && (
      <div className="tooltip" role="status">
        <strong>{point.label}</strong>
        {point.values.map(
          (value, index) =>
            value && (
              <div key={index}>
                {chart.series[index]}: {chart.show(value)}
              </div>
            ),
        )}
      </div>
    )
  );
}

export default function Plot(chart: ChartProps): ReactNode {
  const { label, kind, series, points } = chart;
  const { format } = useText();
  const scale = (value: number): string => {
    const notation = Math.abs(value) >= 10_000 ? 'compact' : 'standard';
    return value.toLocaleString(format.language, { notation, maximumSignificantDigits: 6 }).replace('-', '−');
  };
  const dates = new Map(points.map((point) => [timeOf(point), point.date ?? '']));
  return (
    <>
      <ComposedChart responsive className="plot" aria-label={label} data={[...points]} stackOffset="sign">
        <CartesianGrid vertical={false} stroke="var(--line)" />
        {kind === 'bars' ? (
          <XAxis {...AXIS} dataKey="label" minTickGap={points.some(({ date }) => date) ? 24 : 6} />
        ) : (
          <XAxis
            {...AXIS}
            dataKey={timeOf}
            type="number"
            domain={['dataMin', 'dataMax']}
            ticks={[...dates.keys()]}
            tickFormatter={(time: number) => format.date(dates.get(time) ?? '')}
            interval="preserveStartEnd"
            minTickGap={24}
            padding={{ left: 8, right: 8 }}
          />
        )}
        <YAxis
          {...AXIS}
          width="auto"
          axisLine={false}
          niceTicks="snap125"
          tickFormatter={scale}
          domain={kind === 'lines' ? ['auto', 'auto'] : undefined}
        />
        <Tooltip
          isAnimationActive={false}
          content={({ payload }) => <Reading point={payload[0]?.payload as Point | undefined} chart={chart} />}
        />
        {series.map((name, index) =>
          kind === 'bars' ? (
            <Bar
              key={name}
              dataKey={heightOf(index)}
              stackId="all"
              fill={colour(index)}
              maxBarSize={36}
              isAnimationActive={false}
            />
          ) : (
            <Line
              key={name}
              dataKey={heightOf(index)}
              stroke={colour(index)}
              strokeWidth={2}
              strokeDasharray={DASHES[index]}
              dot={points.length <= MAX_DOTS && { r: 2.5, fill: colour(index), strokeWidth: 0 }}
              connectNulls
              isAnimationActive={false}
            />
          ),
        )}
        {kind === 'bars' && <ReferenceLine y={0} stroke="var(--edge)" />}
      </ComposedChart>
      <Legend {...chart} />
    </>
  );
}
