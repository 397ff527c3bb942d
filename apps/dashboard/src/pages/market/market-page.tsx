import type { ReactNode } from 'react';
import { useLastClose } from '../../api/hooks';
import { useRoute } from '../../route';
import { addDays } from '../../text/days';
import { useText } from '../../text/language';
import { DateFilter, Filters } from '../../ui/filters';
import { Calculator } from './calculator';
import { Curves } from './curves';
import { IndexHistory } from './index-history';

const A_YEAR = 366;

export function MarketPage(): ReactNode {
  const { t } = useText();
  const lastClose = useLastClose()?.date;
  const { date = lastClose, second, third, from = date && addDays(date, -A_YEAR) } = useRoute().params;
  return (
    <>
      <Filters>
        <DateFilter label={t('Curves of')} name="date" fallback={date} />
        <DateFilter label={t('Compare with')} name="second" />
        <DateFilter label={t('And with')} name="third" />
        <DateFilter label={t('History from')} name="from" fallback={from} />
      </Filters>
      <div className="columns thirds">
        <Curves dates={[...new Set([date, second, third])].filter((day) => day !== undefined)} />
      </div>
      <div className="columns thirds">
        <IndexHistory index="DI" title={t('DI (% a year)')} places={2} from={from} />
        <IndexHistory index="PTAX" title={t('PTAX (R$ for US$ 1)')} places={4} from={from} />
        <IndexHistory index="IPCA" title={t('IPCA (index number)')} places={2} from={from} />
      </div>
      <Calculator date={date} />
    </>
  );
}
