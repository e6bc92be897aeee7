import { rowsOf } from './rows.js';

const stages = ['lead', 'offer', 'won', 'lost'];

/** Changes that insert deals, spread over the four stages and the 1,000 days around today. */
export function dealInserts(count) {
  const dayAt = (offset) => new Date(Date.now() + offset * 86_400_000).toISOString().slice(0, 10);
  return rowsOf(count).map(({ stock, ...row }) => ({
    type: 'insert',
    table: 'Deal',
    key: row.id,
    label: row.name,
    data: { ...row, stage: stages[stock % 4], closesOn: dayAt(((row.id * 7) % 1000) - 500) },
  }));
}
