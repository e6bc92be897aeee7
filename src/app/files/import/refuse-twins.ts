import { claimOf, Claims, type Move } from '../../../data/records/claims.ts';
import { eachInSlices } from '../../../data/slices.ts';
import { InvalidError } from '../../../model/rules/enforce.ts';
import { describeTwin, moveOf } from '../../work/twins.ts';
import type { ImportRun } from './import-run.ts';

interface Entry {
  number: number;
  object: object;
}

/** Refuses each row whose unique values an earlier row has, or a stored record that the import leaves them to. */
export async function refuseTwins(run: ImportRun, entries: readonly Entry[]): Promise<void> {
  const { work } = run.writer;
  const { session } = work;
  const { name, unique = [] } = run.target.entity.table;
  if (unique.length === 0) return;
  const moves: (Entry & Omit<Move, 'key'>)[] = [];
  await eachInSlices(
    entries,
    ({ number, object }) =>
      run.touched.has(object) && moves.push({ number, object, ...moveOf(session, object) }),
  );

  const rules = await Promise.all(
    unique.map(async (rule) => {
      const { doubtful } = new Claims(rule, moves);
      const answers = await session.store.areTaken!(
        name,
        rule,
        doubtful.map(([, { after }]) => after!),
      );
      const stored = new Set(doubtful.filter((_, index) => answers[index]).map(([claim]) => claim));
      return { rule, stored, rows: new Map<string, number>() };
    }),
  );
  await run.each(moves, [1, 1], async (move) => {
    const made = rules.flatMap((each) => {
      const claim = claimOf(each.rule, move.after);
      return claim === undefined || claim === claimOf(each.rule, move.before) ? [] : [{ ...each, claim }];
    });
    for (const { rule, stored, rows, claim } of made) {
      if (!stored.has(claim) && !rows.has(claim)) continue;
      const { visible, reason } = await describeTwin(work, move.object, rule.fields, rows.get(claim));
      throw new InvalidError(visible[0]?.path ?? '', reason);
    }
    for (const { rows, claim } of made) rows.set(claim, move.number);
  });
}
