import { addDays, Calendar, FIRST_DAY, isDay, LAST_DAY, type Day } from '@ajuste/calendar';
import type { Context, Format, Reading } from '../format';
import { textOf, type Row } from '../input/table';
import { findHeader, foldedCells, type Columns, type Header } from '../tables/header';
import { records } from '../tables/records';
import { quoted, Unreadable } from '../unreadable';

const COLUMNS: Columns = {
  date: { kind: 'date', headers: ['Data'] },
  holiday: { kind: 'name', headers: ['Feriado'] },
};
const MAX_NAMED = 5;

/** Ours that the sheet lacks, between its first and last dates. An edition before 2024 lacks 20 November. */
function lacking(listed: ReadonlySet<Day>, calendar: Calendar): Day[] {
  const days = [...listed].sort();
  const found: Day[] = [];
  for (let day = days[0] ?? LAST_DAY; day < (days.at(-1) ?? FIRST_DAY); day = addDays(day, 1)) {
    const weekend = [0, 6].includes(new Date(day).getUTCDay());
    if (!weekend && !calendar.isBusinessDay(day) && !listed.has(day)) found.push(day);
  }
  return found;
}

async function* read(header: Header, context: Context): Reading {
  const { harvest, options } = context;
  if (options.acceptHolidays && options.date === undefined) {
    throw new Unreadable('--accept-holidays needs --date, the day from which the new holidays were known');
  }
  const [calendar, listed] = [new Calendar(), new Set<Day>()];
  let offered = 0;

  const endsAt = ({ cells }: Row): boolean => cells.some((cell) => /^Fonte:/i.test(textOf(cell)));
  yield* records(header, context, { publishedWith: 'comma', endsAt }, (values, { line }) => {
    const { date = '', holiday = '' } = values;
    if (!isDay(date)) return harvest.problem(line, { field: 'date', cause: `${quoted(date)} is not a day` });
    if (date < FIRST_DAY || date > LAST_DAY || listed.has(date)) return harvest.skip();
    listed.add(date);
    if (!calendar.isBusinessDay(date)) return harvest.skip();

    offered++;
    const fact = { date, calendar: 'national', known_from: options.date ?? 'YYYY-MM-DD' };
    if (options.acceptHolidays) return harvest.fact('HolidayDeclared', fact, line);
    harvest.skip();
    harvest.warn(
      `${date} (${quoted(holiday)}) is not among the built-in holidays. Unless the book has it, ` +
        'import the sheet with --accept-holidays --date DAY_ANNOUNCED, ' +
        `or the line ${JSON.stringify({ type: 'HolidayDeclared', ...fact })}`,
    );
  });

  const lacks = lacking(listed, calendar);
  if (lacks.length > 0) {
    const named = lacks.slice(0, MAX_NAMED).join(', ') + (lacks.length > MAX_NAMED ? ', …' : '');
    harvest.warn(`lacks ${lacks.length} of the built-in holidays (${named}), which stay: it may be an old edition`);
  } else if (offered === 0) {
    harvest.warn(`its ${listed.size} holidays agree with the built-in calendar`);
  }
}

export const anbimaHolidays: Format = {
  name: "ANBIMA's sheet of holidays",
  open({ tables }, context) {
    const header = findHeader(tables, COLUMNS);
    // A user's own table may have a column of holidays too.
    const names = header ? foldedCells(header.row).filter(Boolean) : [];
    return header && (names.length === 2 || names.includes('diadasemana')) ? read(header, context) : undefined;
  },
};
