export type { Router } from '../app/routes.ts';
export { Admin, type AdminProps } from '../ui/Admin.tsx';
export { ObjectView, type ObjectViewProps } from '../ui/ObjectView.tsx';
