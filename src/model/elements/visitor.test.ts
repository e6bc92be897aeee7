import { BeanPathRedirect, Hidden, printModel, reflectClass, reflectObject } from 'beanpath';
import { expect, test } from 'vitest';

class Address {
  city = '';
  zip = '';
  disableZip() {
    return 'Inner';
  }
}

class Card {
  address = new Address();
  @Hidden() secret = { code: 1 };
  send(express: boolean) {
    return express;
  }
  hideSnd() {}
}

test('the full visitor sees every step, and the simple one each purpose', () => {
  const steps = [];
  const recording = (names) =>
    Object.fromEntries(
      names.split(' ').map((name) => [name, (each) => steps.push(`${name} ${each?.path ?? ''}`.trim())]),
    );
  reflectClass(Card).accept(
    recording('root open close container text checkbox button hidden invalid finish'),
  );
  expect(steps.splice(0).join(', ')).toBe(
    'root, container address, open address, text address.city, text address.zip, close address, hidden secret, ' +
      'button send, open send, checkbox send.express, close send, invalid hideSnd, finish',
  );
  reflectClass(Card, { shallow: true }).accept(recording('property action other'));
  expect(steps).toEqual(['property address', 'other secret', 'action send']);
});

test('a class model is cached, and prints as a tree', () => {
  expect(reflectClass(Card)).toBe(reflectClass(Card));
  expect(printModel(reflectClass(Address))).toBe('Address\n  city: text "City"\n  zip: text "Zip"');
});

test('a redirect replaces a nested member or serves it, and the outermost wins', () => {
  class Site {
    address = new Address();
    @BeanPathRedirect('address.city') town: 'Oslo' | 'Bern' = 'Oslo';
    @BeanPathRedirect('address.zip') disableZip() {
      return 'Middle';
    }
  }
  class Firm {
    site = new Site();
    why = 'Outer';
    @BeanPathRedirect('site.address.zip') disableZip() {
      return this.why;
    }
  }
  const firm = new Firm();
  const model = reflectObject(firm);
  expect(model.elements.map(({ path }) => path)).toEqual([
    'site',
    'site.address',
    'site.address.city',
    'site.address.zip',
    'why',
  ]);
  model.element('site.address.city').set('Bern');
  expect([firm.site.town, firm.site.address.city, model.element('site.address.city').kind]).toEqual([
    'Bern',
    '',
    'combobox',
  ]);
  expect(model.element('site.address.zip').tooltip).toBe('Outer');
  expect(reflectObject(firm.site).element('address.zip').tooltip).toBe('Middle');
});
