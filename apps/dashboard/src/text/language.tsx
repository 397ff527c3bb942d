import { createContext, use, useEffect, useMemo, useState, type ReactNode } from 'react';
import { Format, type Language } from './format';
import { PORTUGUESE } from './portuguese';

/** A phrase is named by its English, so the compiler finds any that has no translation. */
export type Phrase = keyof typeof PORTUGUESE;

export interface Text {
  /** The phrase in the user's language, with each `{name}` filled in. A number is taken as a count. */
  readonly t: (phrase: Phrase, values?: Readonly<Record<string, string | number>>) => string;
  readonly format: Format;
}

const STORED = 'ajuste.language';
const Context = createContext<(Text & { readonly choose: (language: Language) => void }) | undefined>(undefined);

function preferred(): Language {
  return (localStorage.getItem(STORED) ?? navigator.language).startsWith('pt') ? 'pt-BR' : 'en';
}

function textIn(language: Language): Text {
  const format = new Format(language);
  const t: Text['t'] = (phrase, values = {}) =>
    (language === 'en' ? phrase : PORTUGUESE[phrase]).replace(/\{(\w+)\}/g, (_, name: string) => {
      const value = values[name] ?? '';
      return typeof value === 'number' ? format.number(value) : value;
    });
  return { t, format };
}

export function LanguageProvider({ children }: { children: ReactNode }): ReactNode {
  const [language, setLanguage] = useState(preferred);
  useEffect(() => {
    document.documentElement.lang = language;
  }, [language]);
  const value = useMemo(() => {
    const choose = (chosen: Language): void => {
      localStorage.setItem(STORED, chosen);
      setLanguage(chosen);
    };
    return { ...textIn(language), choose };
  }, [language]);
  return <Context value={value}>{children}</Context>;
}

export function useText(): Text & { readonly choose: (language: Language) => void } {
  const text = use(Context);
  if (!text) throw new Error('useText needs a LanguageProvider');
  return text;
}

export function LanguageSwitch(): ReactNode {
  const { format, choose } = useText();
  const other = format.language === 'en' ? 'pt-BR' : 'en';
  return (
    <button type="button" className="quiet" lang={other} onClick={() => choose(other)}>
      {other === 'en' ? 'English' : 'Português'}
    </button>
  );
}
