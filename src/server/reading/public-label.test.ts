import { Entity } from 'beanpath';
import { createServer, sqlStore } from 'beanpath/server';
import { expect, onTestFinished, test } from 'vitest';

class Badge {
  private code = 'SECRET';
  #pin = 'SECRET';
  colour = 'red';

  get text(): string {
    return `${this.colour} ${this.#pin.length}`;
  }

  toString(): string {
    return this.code;
  }
}

@Entity()
class Agent {
  private alias = 'SECRET';
  private initial = 'A';
  #word = 'SECRET';
  name = 'Ann';
  spelling = '';
  badge = new Badge();
  badges = [new Badge()];

  get short(): string {
    return `${this.initial}.`;
  }

  private get cover(): string {
    return this.alias;
  }

  title(): string {
    return {
      'a private field': () => this.alias,
      'a #private field': () => this.#word,
      'a private getter': () => this.cover,
      "a part's private field": () => String(this.badge),
      "a row's private field": () => this.badges.join(),
      'public members': () => `${this.short} ${this.badge.text} ${this.badges[0].text}`,
    }[this.spelling]();
  }
}

test.each([
  ['a private field', 'Ann'],
  ['a #private field', 'Ann'],
  ['a private getter', 'Ann'],
  ["a part's private field", 'Ann'],
  ["a row's private field", 'Ann'],
  ['public members', 'A. red 6 red 6'],
])('a title() that reads %s gives the label "%s"', async (spelling, label) => {
  const server = await createServer({
    entities: [Agent],
    seed: () => [Object.assign(new Agent(), { spelling })],
    store: sqlStore(':memory:'),
    authenticate: () => ({ id: 'clerk' }),
    config: { 'log.level': 'silent' },
  });
  onTestFinished(() => server.close());
  const reply = await (await server.fetch(new Request('http://localhost/api/records/Agent'))).text();
  expect(reply).not.toContain('SECRET');
  expect(JSON.parse(reply).rows[0].label).toBe(label);
});
