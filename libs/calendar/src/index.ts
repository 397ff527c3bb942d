export { Calendar, FIRST_DAY, LAST_DAY, type CalendarNotice } from './calendar';
export { addDays, addMonths, daysBetween, isDay, isMonth, monthOf, monthsBetween, type Day, type Month } from './day';
export { describeProblem, Refusal, type Problem, type RefusalCode } from './refusal';
export { dayInSaoPaulo } from './today';
