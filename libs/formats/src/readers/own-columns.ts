import type { Columns, ColumnSpec } from '../tables/header';
import { fold } from '../tables/spelling';
import { asTraded, SIDES } from '../tables/vocabulary';

// The columns of our own tables, and the headers that people give them.

const optional = (spec: ColumnSpec): ColumnSpec => ({ ...spec, optional: true });
const name = (...portuguese: string[]): ColumnSpec => ({ kind: 'name', portuguese });

const date: ColumnSpec = {
  kind: 'date',
  english: ['trade date'],
  portuguese: ['Data do negócio', 'Data do pregão', 'Data pregão', 'Data', 'Data de referência', 'Pregão'],
};
const member = name('Membro', 'Membro de compensação', 'Participante', 'Código do participante');
const account = name('Conta', 'Código da conta', 'Cliente');
const ticker: ColumnSpec = {
  kind: 'ticker',
  english: ['symbol', 'instrument'],
  portuguese: ['Código de Negociação', 'Ativo', 'Instrumento', 'Código do instrumento', 'Contrato', 'Papel'],
};
const trade_id: ColumnSpec = {
  kind: 'name',
  english: ['trade number'],
  portuguese: ['Número do negócio', 'Número negócio', 'Nº do negócio', 'Nº negócio', 'Id do negócio', 'Negócio'],
};
const side: ColumnSpec = {
  kind: 'word',
  english: ['buy/sell'],
  portuguese: ['C/V', 'Compra/Venda', 'Lado', 'Natureza', 'Operação', 'Tipo de Movimentação', 'Sentido'],
  words: SIDES,
};
const quantity: ColumnSpec = {
  kind: 'count',
  english: ['qty'],
  portuguese: ['Quantidade', 'Qtde', 'Qtd', 'Contratos'],
};
const to_member = name('Membro de destino', 'Membro destino', 'Participante de destino', 'Participante destino');
const to_account = name('Conta de destino', 'Conta destino');

const flag = (...portuguese: string[]): ColumnSpec => ({
  kind: 'word',
  portuguese,
  optional: true,
  words: {
    english: { true: 'true', false: 'false', yes: 'true', no: 'false', 1: 'true', 0: 'false' },
    portuguese: { verdadeiro: 'true', falso: 'false', sim: 'true', nao: 'false' },
  },
});

const ENVELOPE: Columns = {
  status: {
    kind: 'word',
    portuguese: ['Situação'],
    optional: true,
    words: {
      english: { cancelled: 'cancelled', canceled: 'cancelled', active: 'active', filled: 'active' },
      portuguese: {
        cancelado: 'cancelled',
        cancelada: 'cancelled',
        ativo: 'active',
        ativa: 'active',
        executado: 'active',
        executada: 'active',
      },
    },
  },
  reason: optional(name('Motivo')),
  revise: flag(),
};

export const TRADES: Columns = {
  trade_id,
  date,
  member,
  account,
  ticker,
  side,
  quantity,
  price: {
    kind: asTraded,
    portuguese: ['Preço', 'Preço do negócio', 'Preço/Taxa', 'Taxa', 'Taxa negociada', 'Prêmio'],
  },
  time: { kind: 'time', portuguese: ['Hora', 'Horário', 'Hora do negócio'], optional: true },
  broker: optional(name('Corretora')),
  primary_registration: flag('Registro primário'),
  ...ENVELOPE,
};

export const POSITIONS: Columns = {
  date,
  member,
  account,
  ticker,
  quantity: { ...quantity, portuguese: [...(quantity.portuguese ?? []), 'Posição'] },
  ...ENVELOPE,
};

const isIndexNumber = (index: string): boolean => ['ipca', 'prt'].includes(fold(index));

export const RATES: Columns = {
  date: { ...date, portuguese: [...(date.portuguese ?? []), 'Mês'] },
  index: {
    kind: 'word',
    portuguese: ['Índice', 'Indicador', 'Indexador'],
    words: {
      english: { di: 'DI', ptax: 'PTAX', ipca: 'IPCA', ipcaprojection: 'IPCA_PROJECTION', prt: 'PRT' },
      portuguese: { cdi: 'DI', projecaoipca: 'IPCA_PROJECTION', projecaodoipca: 'IPCA_PROJECTION' },
    },
  },
  value: {
    kind: { column: 'index', kindFor: (index) => (isIndexNumber(index) ? 'figure' : 'rate') },
    portuguese: ['Valor', 'Taxa'],
  },
  published: { kind: 'date', portuguese: ['Data de divulgação', 'Divulgação', 'Publicação'], optional: true },
  ...ENVELOPE,
};

export const PRICES: Columns = {
  date,
  ticker,
  price: {
    kind: 'figure',
    english: ['settlement price', 'pu'],
    portuguese: ['Preço de ajuste', 'Preço de ajuste atual', 'PU de ajuste', 'Preço', 'Ajuste'],
    optional: true,
  },
  rate: { kind: 'rate', english: ['settlement rate'], portuguese: ['Taxa de ajuste', 'Taxa'], optional: true },
  open_interest: { kind: 'count', portuguese: ['Contratos em aberto'], optional: true },
  ...ENVELOPE,
};

export const PUBLISHED_PRICES: Columns = {
  ...PRICES,
  previous_price: { kind: 'figure', portuguese: ['Preço de ajuste anterior', 'Preço anterior'], optional: true },
  variation: { kind: 'figure', portuguese: ['Variação'], optional: true },
  adjustment_per_contract: { kind: 'figure', portuguese: ['Ajuste por contrato'], optional: true },
};

export const ALLOCATIONS: Columns = {
  date,
  allocation_id: name('Número da alocação', 'Alocação'),
  ticker,
  trade_id,
  side,
  quantity,
  to_member,
  to_account,
  ...ENVELOPE,
};

export const TRANSFERS: Columns = {
  date,
  transfer_id: name('Número da transferência', 'Transferência'),
  ticker,
  quantity,
  from_member: name('Membro de origem', 'Membro origem', 'Participante de origem', 'Participante origem'),
  from_account: name('Conta de origem', 'Conta origem'),
  to_member,
  to_account,
  ...ENVELOPE,
};
