// Made-up files in the publishers' layouts. None holds real figures.

export const TRADES_HEADER = 'trade_id,date,member,account,ticker,side,quantity,price';

export function priceMessage({ date = '2021-04-23', ticker = 'DI1F23', price, situation = 'F' }) {
  const settled = price ? `<AdjstdQt Ccy="BRL">${price}</AdjstdQt><AdjstdQtStin>${situation}</AdjstdQtStin>` : '';
  return (
    `<Document xmlns="urn:bvmf.217.01.xsd"><PricRpt><TradDt><Dt>${date}</Dt></TradDt>` +
    `<SctyId><TckrSymb>${ticker}</TckrSymb></SctyId><FinInstrmAttrbts>${settled}</FinInstrmAttrbts></PricRpt></Document>\n`
  );
}

export function priceReport(messages, created = '2021-04-23T19:00:00') {
  return (
    '<?xml version="1.0" encoding="utf-8"?>\n<Document><BizFileHdr><Xchg><BizGrpDesc><BizGrpDtls>' +
    `<BizGrpTp>BVBG.086.01</BizGrpTp><CreDtAndTm>${created}</CreDtAndTm></BizGrpDtls></BizGrpDesc>\n` +
    `<BizGrp>${messages.map(priceMessage).join('')}</BizGrp></Xchg></BizFileHdr></Document>\n`
  );
}

export function adjustmentsPage(rows) {
  const table = rows.map((cells) => `<tr>${cells.map((cell) => `<td>${cell}`).join('')}\n`).join('');
  return `<html><body>ATUALIZADO EM: 13/02/2025\n<table id="tblDadosAjustes">\n${table}</table></body></html>`;
}

export const bulletin = (...rows) =>
  [
    'Resumo.\n',
    'Instrumento financeiro;Código ISIN;Segmento;Ajuste;Ajuste de referência;Ajuste do dia anterior;Variação;Valor do ajuste por contrato (R$)',
    ...rows,
  ].join('\n');

export const tradeInformation = (status, ...rows) =>
  [`Status do Arquivo: ${status}`, 'RptDt;TckrSymb;ISIN;SgmtNm;AdjstdQt;AdjstdQtTax', ...rows].join('\r\n');

export const tradeByTrade = (...rows) =>
  [
    'DataReferencia;CodigoInstrumento;AcaoAtualizacao;PrecoNegocio;QuantidadeNegociada;HoraFechamento;' +
      'CodigoIdentificadorNegocio;TipoSessaoPregao;DataNegocio;CodigoParticipanteComprador;CodigoParticipanteVendedor',
    ...rows,
  ].join('\n');

/** A line with each text starting at its column. */
export function fixedLine(width, fields) {
  let line = ' '.repeat(width);
  for (const [column, text] of Object.entries(fields)) {
    line = line.slice(0, column - 1) + text + line.slice(column - 1 + text.length);
  }
  return line;
}

export const bdFinal = fixedLine(523, {
  1: '0000010010120150102PRDI12*F16',
  231: '+0000008860000S+0000008862550A0000000002550',
  317: '2',
  327: '00002550-',
  455: 'DI1F16',
});

export const indic = fixedLine(109, { 1: '0000010010120150102RTDI1', 47: '+00000000000000000000115702' });

export function imbarqPosition({ account = '7', side = '2', quantity = 30, cash = 'D00000000000000012345' }) {
  const closing = side + String(quantity).padStart(15, '0');
  return fixedLine(639, {
    1: '01',
    33: '935',
    48: account,
    137: 'DI1N22',
    184: '002',
    321: '2022-04-05',
    471: closing,
    619: cash,
  });
}

export const imbarq = (...lines) => ['00IMBARQ006', ...lines, '99IMBARQ006\r\n'].join('\r\n');

export function executionReport(tags = {}, delimiter = '\x01') {
  const body = {
    1: '77',
    17: 'E1',
    31: '14.89',
    32: '5',
    38: '500',
    44: '15',
    54: '1',
    55: 'DI1F27',
    60: '20250829-12:00:01.250',
    75: '20250829',
    150: 'F',
    6032: '10',
    ...tags,
  };
  const pairs = Object.entries(body).flatMap(([tag, value]) => (value === undefined ? [] : `${tag}=${value}`));
  const parties = ['453=3', '448=TRADER', '452=36', '448=114', '452=7', '448=39', '452=17'];
  return ['8=FIX.4.4', '9=0', '35=8', ...pairs, ...parties, '10=000', ''].join(delimiter);
}
