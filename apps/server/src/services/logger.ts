import { destination, pino, stdTimeFunctions, type Logger } from 'pino';
import type { Notice } from '../threads/protocol';

/** One JSON object a line, on standard error. */
export function createLogger(level: string): Logger {
  const formatters = { level: (label: string) => ({ level: label }) };
  return pino(
    { level, base: undefined, timestamp: stdTimeFunctions.isoTime, formatters },
    destination({ fd: 2, sync: false }),
  );
}

export function warningsTo(log: Logger): (notice: Notice) => void {
  return (notice) => {
    if ('warning' in notice) log.warn(notice.warning);
  };
}
