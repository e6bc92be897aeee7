export const dollars = { style: 'currency', currency: 'USD' } as const;

/** Rounds to whole cents, so that sums of prices do not drift. */
export const cents = (amount: number): number => Math.round(amount * 100) / 100;
