import { customTypeNamed } from '../values/custom-types.ts';
import { buildShape } from './build-shape.ts';
import type { ClassFacts, MemberFacts, TypeFacts } from './facts.ts';
import type { HintedTypes, Shape, ValueType } from './shape.ts';

type Members = MemberFacts<ValueType>[];

/** Finds the shape of the class with an id. `members` are those of one use of a generic class. */
export type ClassShapes = (id: string, name: string, members?: Members) => Shape;

export interface ResolvedFacts {
  members: Members;
  resolve(type: TypeFacts): ValueType;
}

/** Turns the ids and indexes in a class's facts into shapes. */
export function resolveFacts(
  facts: ClassFacts,
  classShapes: ClassShapes,
  types: HintedTypes,
  valueTypeNamed = customTypeNamed,
): ResolvedFacts {
  const shapes = new Map<number, Shape>();

  function shapeAt(index: number, name: string, classId: string | undefined): Shape {
    let shape = shapes.get(index);
    if (!shape) {
      const members = resolveMembers(facts.shapes[index]!);
      shape = classId
        ? classShapes(classId, name, members)
        : buildShape(
            {
              name,
              marks: {},
              declarations: members.map((each) => ({ ...each, marks: {} })),
              typed: true,
            },
            types,
          );
      shapes.set(index, shape);
    }
    return shape;
  }

  function resolve(type: TypeFacts): ValueType {
    if (type.kind === 'list') return { ...type, item: resolve(type.item) };
    const custom = 'name' in type && valueTypeNamed(type.name);
    if (custom) return { ...custom, optional: type.optional, nullable: type.nullable };
    if (type.kind !== 'object') return type;
    const { name, class: classId, shape, ...rest } = type;
    return {
      ...rest,
      shape: () => (shape === undefined ? classShapes(classId!, name) : shapeAt(shape, name, classId)),
    };
  }

  function resolveMembers(members: MemberFacts[]): Members {
    return members.map((member) => ({
      ...member,
      type: resolve(member.type),
      related: member.related && resolve(member.related),
      parameters: member.parameters?.map((parameter) => ({ ...parameter, type: resolve(parameter.type) })),
    }));
  }

  return { members: resolveMembers(facts.members), resolve };
}
