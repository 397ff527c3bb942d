export type Language = 'en' | 'pt-BR';

const MARKS = { en: { group: ',', point: '.' }, 'pt-BR': { group: '.', point: ',' } } as const;
const MINUS = '−';
const DECIMAL = /^([+-]?)(\d+)(?:\.(\d+))?$/;
const MONTHS = {
  en: 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' '),
  'pt-BR': 'jan fev mar abr mai jun jul ago set out nov dez'.split(' '),
};
const ISO_DAY = /^(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)$/;
const TYPED_DAY = {
  en: /^(?<day>\d\d?) (?<month>[a-z]{3}) (?<year>\d{4})$/,
  'pt-BR': /^(?<day>\d\d?)\/(?<month>\d\d?)\/(?<year>\d{4})$/,
};
const EXCHANGE_CLOCK = new Intl.DateTimeFormat('en-GB', {
  timeZone: 'America/Sao_Paulo',
  dateStyle: 'short',
  timeStyle: 'medium',
});

export function signOf(value: string | number): -1 | 0 | 1 {
  const text = String(value);
  if (!/[1-9]/.test(text)) return 0;
  return text.startsWith('-') ? -1 : 1;
}

/** A language's way of writing figures and dates. It moves the characters of the text, and never makes a float. */
export class Format {
  constructor(readonly language: Language) {}

  /** With at least `places` decimals: none is ever dropped. What is not a number is left as it is. */
  number(value: string | number, places = 0): string {
    const [, , whole, digits = ''] = DECIMAL.exec(String(value)) ?? [];
    if (whole === undefined) return String(value);
    const { group, point } = MARKS[this.language];
    const fraction = digits.padEnd(places, '0');
    const grouped = whole.replace(/\B(?=(\d{3})+$)/g, group);
    return (signOf(value) < 0 ? MINUS : '') + grouped + (fraction && point + fraction);
  }

  /** With a plus as well as a minus, so that the sign does not rest on colour. */
  signed(value: string | number, places = 0): string {
    return (signOf(value) > 0 ? '+' : '') + this.number(value, places);
  }

  /** A figure for a person to edit: the language's decimal mark, and no groups. */
  editable(value: string): string {
    return value.replace('.', MARKS[this.language].point);
  }

  /**
   * What a person typed, as the API takes it, or nothing if it is not plainly a number. `14.800` could be either
   * of two numbers, so a group mark is taken only where a decimal mark follows it.
   */
  parse(typed: string): string | undefined {
    const { group, point } = MARKS[this.language];
    const text = typed.trim().replace(MINUS, '-');
    const form = new RegExp(`^[+-]?(\\d+([${point}]\\d+)?|[1-9]\\d{0,2}([${group}]\\d{3})+[${point}]\\d+)$`);
    return form.test(text) ? text.replaceAll(group, '').replace(point, '.').replace('+', '') : undefined;
  }

  /** A day or a month. */
  date(value: string): string {
    const [, year, month, day] = /^(\d{4})-(0[1-9]|1[0-2])(?:-(\d\d))?$/.exec(value) ?? [];
    if (!year) return value;
    const name = MONTHS[this.language][Number(month) - 1];
    if (this.language === 'en') return day ? `${day} ${name} ${year}` : `${name} ${year}`;
    return day ? `${day}/${month}/${year}` : `${name}/${year}`;
  }

  /** A typed day as the API takes it: as `date` writes it, or as YYYY-MM-DD. In English, 02/03 could be two days. */
  parseDay(typed: string): string | undefined {
    const text = typed.trim().toLowerCase();
    const { year, month = '', day = '' } = (ISO_DAY.exec(text) ?? TYPED_DAY[this.language].exec(text))?.groups ?? {};
    const number = MONTHS.en.findIndex((name) => name.toLowerCase() === month) + 1 || month;
    const iso = `${year}-${String(number).padStart(2, '0')}-${day.padStart(2, '0')}`;
    return year && new Date(iso).toJSON()?.startsWith(iso) ? iso : undefined;
  }

  /** An instant, on the exchange's clock in São Paulo. */
  instant(value: string): string {
    const parts = Object.fromEntries(EXCHANGE_CLOCK.formatToParts(new Date(value)).map((p) => [p.type, p.value]));
    return `${this.date(`${parts.year}-${parts.month}-${parts.day}`)} ${parts.hour}:${parts.minute}:${parts.second}`;
  }
}
