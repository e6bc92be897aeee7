export type { Router } from '../app/screen/routes.ts';
export { Admin, type AdminProps } from '../ui/Admin.tsx';
export type { Customization, ElementHandle, ExtraPage, WidgetProps } from '../ui/customization.ts';
export { EntityList, type EntityListProps } from '../ui/EntityList.tsx';
export { Field } from '../ui/elements/Field.tsx';
export { useElement } from '../ui/elements/use-element.ts';
export { ObjectView, type ObjectViewProps } from '../ui/ObjectView.tsx';
