import { createApp, Entity, memoryStore } from 'beanpath';
import { storeConformance } from 'beanpath/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';

for (const { name, run } of storeConformance(memoryStore)) test(name, run);

test('the suite fails a store that ignores versions', async () => {
  const careless = () => {
    const store = memoryStore();
    return { ...store, commit: (commit) => store.commit(commit).catch(() => {}) };
  };
  const stale = storeConformance(careless).find(({ name }) => name.includes('stale version'));
  await expect(stale.run()).rejects.toThrow('Expected a ConflictError');
});

@Entity()
class Word {
  id?: number;
  text = '';
}

test('any windows of a sorted list, in any order, are those of a full sort', async () => {
  const { compare } = new Intl.Collator('en', { sensitivity: 'base' });
  const windows = fc.array(fc.tuple(fc.nat(3000), fc.nat(400)), { minLength: 1, maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.string({ maxLength: 3 }), { minLength: 1, size: 'medium' }),
      fc.nat(3000),
      windows,
      async (texts, count, asked) => {
        const words = Array.from({ length: count }, (_, id) =>
          Object.assign(new Word(), { id, text: texts[(id * id) % texts.length] }),
        );
        const app = createApp({ entities: [Word], seed: () => words, locale: 'en' });
        await app.start();
        const sorted = words.toSorted((a, b) => compare(a.text, b.text)).map((word) => word.id);
        for (const [offset, limit] of asked) {
          const found = await app.repository(Word).find({ sort: 'text', offset, limit });
          expect(found.map((word) => word.id)).toEqual(sorted.slice(offset, offset + limit));
        }
        await app.stop();
      },
    ),
    { seed: 1, numRuns: 20 },
  );
});
