import { decorate, Entity, Unique } from 'beanpath';
import { expect, test } from 'vitest';
import { findings, reported } from './fixtures/findings.ts';

test('what cannot be unique stops the start, with the reason', async () => {
  class Address {
    @Unique() street = '';
  }
  @Entity({ unique: [['name', 'sise']] })
  class Shop {
    name = '';
    @Unique({ ignoreCase: true }) size = 0;
    @Unique() tags: string[] = [];
    @Unique() address = new Address();
    @Unique() logo?: File;
    @Unique() private secret = '';
    @Unique() get slug(): string {
      return this.name + this.secret;
    }
  }
  @Entity({ unique: ['name'] })
  @Unique()
  class Flat {
    name = '';
  }
  const error = 'error cannot-be-unique:';
  expect(await reported(Shop, Flat)).toEqual({
    [`${error} Shop`]: expect.stringMatching(/`sise` is not a stored field.*Did you mean `size`/),
    [`${error} Shop.size`]: expect.stringContaining('Only text has a case'),
    [`${error} Shop.tags`]: expect.stringContaining('is a list'),
    [`${error} Shop.address`]: expect.stringContaining('is a part'),
    [`${error} Shop.logo`]: expect.stringContaining('is a file'),
    [`${error} Shop.slug`]: expect.stringContaining('Keep the value in a field'),
    [`${error} Address.street`]: expect.stringContaining('Only a field of an entity'),
    [`${error} Flat`]: expect.stringMatching(/belongs on a field.*a list of lists/),
  });
});

test('an entity that may not fit into a row gets a warning', async () => {
  const wide = (count) => {
    function Wide() {
      for (let index = 0; index < count; index++) this[`f${index}`] = '';
    }
    return decorate(Wide, {}, [Entity()]);
  };
  expect(await findings(wide(150))).toEqual([]);
  expect(await findings(wide(151))).toEqual([expect.stringContaining('warning too-many-fields: Wide')]);
});
