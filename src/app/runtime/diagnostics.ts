import { looksSecret, type Setting } from '../../context/config.ts';
import type { Registration } from '../../context/injector.ts';
import { nameOfClass } from '../../model/facts/class-shape.ts';
import type { Class } from '../../model/facts/facts.ts';
import type { Runtime } from './runtime.ts';

const mask = '••••••••';

function valueText({ value, isSecret }: Setting): string {
  if (isSecret) return mask;
  const text =
    typeof value === 'object'
      ? JSON.stringify(value, (key, inner: unknown) => (looksSecret(key) ? mask : inner))
      : String((value as string | undefined) ?? '');
  return text.replace(/(:\/\/[^:/@\s]*:)\S+@/g, `$1${mask}@`);
}

/** Frozen, so that it is drawn read-only. */
const table = (rows: object[]): readonly object[] | string =>
  rows.length > 0 ? rows.map((row) => Object.freeze(row)) : 'None';

/** How an app is put together, as plain objects for beanpath itself to draw. */
export function diagnosticsOf({ modules, injector }: Runtime): object {
  const needsOf = (each: Registration): string =>
    ('useClass' in each ? injector.wiringOf(each.useClass as Class).needs : [])
      .map(({ request }) => injector.nameOf(request.key, request.name))
      .join(', ');
  return Object.freeze({
    title: () => 'Diagnostics',
    modules: table(
      modules.map(({ name, imports = [], entities = [] }) => ({
        name,
        imports: imports.map((each) => each.name).join(', '),
        entities: entities.map(nameOfClass).join(', '),
      })),
    ),
    providers: table(
      injector.registrations.map((each) => ({
        provides: injector.nameOf(each.provide, each.name),
        madeBy:
          'useClass' in each
            ? nameOfClass(each.useClass as Class)
            : 'useValue' in each
              ? 'a value'
              : 'a factory',
        scope: each.scope ?? 'singleton',
        module: each.module ?? 'built in',
        dependencies: needsOf(each),
      })),
    ),
    configuration: table(
      (injector.config?.settings ?? []).map((setting) => ({
        key: setting.key,
        value: valueText(setting),
        layer: setting.layer,
      })),
    ),
  });
}
