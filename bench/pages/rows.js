const words =
  'amber Ångström brook Café delta Éclair fjord Gödel harbour isle juniper kiln lantern Müller north Øre pine quay river São tide'.split(
    ' ',
  );

/** The same rows on every page: names with capitals and accents, from a fixed sequence of numbers. */
export function rowsOf(count) {
  let state = 7;
  const below = (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;
  const word = () => words[below(words.length)];
  return Array.from({ length: count }, (_, index) => ({
    id: index + 1,
    name: [word(), word(), below(1_000_000)].join(' '),
    city: word(),
    price: below(10_000) / 100,
    stock: below(500),
  }));
}
