import { writeFileSync } from 'node:fs';
import { Refusal } from '@ajuste/calendar';
import { COLUMNS, readPublished } from '@ajuste/formats';
import { parseFact } from '@ajuste/positions';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SHEET_PATH, WORKBOOK_PARTS } from '../../libs/formats/src/output/xlsx-parts';
import { readPath, saved, written, zipped } from './files';
import * as madeUp from './made-up';

const RATE = { date: '2021-09-22', index: 'DI', value: '5.15' };
const REPORT = madeUp.priceReport([{ price: '90001.5' }, { ticker: 'DAPF23', price: '97000' }]);
const cell = (at, style, value) => `<c r="${at}" s="${style}" t="${style ? 'n' : 'str'}"><v>${value}</v></c>`;
const SHEET =
  `<worksheet><sheetData><row r="1">${cell('A1', 0, 'date')}${cell('B1', 0, 'index')}${cell('C1', 0, 'value')}</row>` +
  `<row r="2">${cell('A2', 3, 44461)}${cell('B2', 0, 'DI')}${cell('C2', 6, 5.15)}</row></sheetData></worksheet>`;

const FILES = {
  trades: `${madeUp.TRADES_HEADER},time\n1,2021-09-22,M,"A ""1""",DI1F23,buy,"1,500",6.725,9:05\n2,2021-09-22,M,A,DI1F23,buy,5,6.725,\n`,
  positions: Buffer.from(
    '\ufeffData\tMembro\tConta\tAtivo\tQuantidade\r\n01/09/2021\tM\tAção\tDI1F23\t-1.500\r\n',
    'utf16le',
  ),
  prices: 'date;ticker;price;rate;variation\n2021-09-22;DI1F23;89.500,10;8,9;-1,5\n',
  jsonLines: `${JSON.stringify({ type: 'RatePublished', ...RATE })}\n`,
  report: REPORT,
  zip: await zipped({ 'inner.zip': await zipped({ 'report.xml': REPORT }) }, { compress: false }),
  xlsx: await written('xlsx', COLUMNS.rates, [RATE]),
  sheet: SHEET,
  page: madeUp.adjustmentsPage([['DI1 - DI', 'F26', '88.010,00', '88.000,50', '-9,50', '9,50']]),
  bulletin: madeUp.bulletin('DI1F27;BR;FINANCIAL;90170,19;14;90100,5;1,5;1,5'),
  tradeInformation: madeUp.tradeInformation('Final', '2025-01-27;DI1F26;BR;FINANCIAL;87000,5;15,1'),
  bdFinal: madeUp.bdFinal,
  indic: madeUp.indic,
  imbarq: madeUp.imbarq(madeUp.imbarqPosition({})),
  tradeByTrade: madeUp.tradeByTrade('2025-08-29;DI1F27;0;14,890;50;090000017;10;1;2025-08-29;114;3'),
  investor:
    'Data do Negócio;Tipo de Movimentação;Instituição;Código de Negociação;Quantidade;Preço\n05/08/2025;Venda;X;DI1F27;5;14,1',
  fix: madeUp.executionReport() + madeUp.executionReport({ 150: 'H', 19: 'E1' }),
  sgsJson: '[{"data":"02/01/2023","valor":"0.050788"},{"data":"03/01/2023","valor":"0.050788"}]',
  sgsCsv: 'Data;12 - CDI\n02/01/2023;0,050788\nFonte;Cetip\n',
  ptax: '{"@odata.context":"/PTAX/","value":[{"cotacaoVenda":5.68800,"dataHoraCotacao":"2025-04-23 13:06:30.4"}]}',
  sidraJson:
    '[{"V":"Valor","D1C":"Mês (Código)","D2C":"Variável (Código)"},{"V":"5769.98","D1C":"202106","D2C":"2266"}]',
  sidraTable: 'Tabela 1737\njunho 2021\tIPCA - Número-índice\tBrasil\t5769,98\nFonte: IBGE\n',
  anbima: 'Data;Feriado\n15/11/2030;República\n03/12/2030;Novo\n',
};
const OPTIONS = { index: 'DI', date: '2026-03-17', acceptHolidays: true };

const inserted = fc.oneof(
  fc.uint8Array({ maxLength: 3 }),
  fc
    .constantFrom(
      '"',
      ',',
      ';',
      '\n',
      '\r',
      '-',
      '.',
      '0',
      '9',
      '99999999999999999999',
      'e99',
      '<',
      '&',
      '{',
      ']',
      '\\',
      ' ',
    )
    .map(Buffer.from),
);
const edits = fc.array(
  fc.record({ at: fc.noBias(fc.nat()), removed: fc.constantFrom(0, 1, 1, 4, Infinity), inserted }),
  { minLength: 1, maxLength: 3 },
);

function mangled(content, edits) {
  return edits.reduce((bytes, { at, removed, inserted }) => {
    const from = at % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, from), inserted, bytes.subarray(from + removed)]);
  }, Buffer.from(content));
}

test.for(Object.keys(FILES))('%s, cut and mangled, gives valid facts or a refusal', async (name) => {
  const path = saved('');
  const readBytes = async (bytes) => {
    writeFileSync(path, name === 'sheet' ? await zipped({ ...WORKBOOK_PARTS, [SHEET_PATH]: bytes }) : bytes);
    return readPath(path, OPTIONS);
  };
  const whole = await readBytes(FILES[name]);
  expect([whole.problems, whole.facts.length > 0]).toEqual([[], true]);

  await fc.assert(
    fc.asyncProperty(edits, async (edits) => {
      const { facts, problems, warnings } = await readBytes(mangled(FILES[name], edits));
      expect(facts.length + problems.length + warnings.length).toBeGreaterThan(0);
      for (const fact of facts) expect(parseFact(fact)).toEqual({ fact });
      // A zip has checksums, so no change may pass for other figures.
      if (['zip', 'xlsx'].includes(name) && problems.length === 0 && facts.length > 0)
        expect(facts).toEqual(whole.facts);
      await readPublished(path, OPTIONS).catch((error) => expect(error).toBeInstanceOf(Refusal));
    }),
    { seed: 5, numRuns: Number(process.env.MANGLED_RUNS ?? 100) },
  );
});
