import { type Model, modelOf, type ReflectOptions } from '../../model/elements/reflect.ts';
import { didYouMean } from '../../model/text/words.ts';
import { type OpenFile, shortName, SourceError } from '../project.ts';
import { classesIn, classNameOf, exportedClasses } from '../syntax.ts';
import { withSource } from './open-source.ts';
import { SourceShapes } from './source-shapes.ts';

/** The classes that a file declares or passes on, by name. */
function classesNamedIn(source: OpenFile) {
  const declared = classesIn(source.file).map((node) => [classNameOf(node), node] as const);
  return new Map([...declared.toReversed(), ...exportedClasses(source.file, source.checker)]);
}

/**
 * The model of a class, from its source. None of the user's code is run.
 *
 * @example
 * reflectSource('src/domain.ts', 'Order').element('lines.quantity').kind; // 'number'
 */
export function reflectSource<T extends object = object>(
  file: string,
  className: string,
  options?: ReflectOptions,
): Model<T> {
  const shape = withSource(file, (source, root) => {
    const classes = classesNamedIn(source);
    const node = classes.get(className);
    if (node) return new SourceShapes(source, root).shapeOf(node);
    const names = [...classes.keys()].toSorted();
    const hint = didYouMean(className, names) || (names.length > 0 ? ` It has ${names.join(', ')}.` : '');
    throw new SourceError(`${shortName(root, source.file.fileName)}: There is no class ${className}.${hint}`);
  });
  return modelOf(shape, undefined, options);
}
