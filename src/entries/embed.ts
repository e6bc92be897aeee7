import { definePanelElement } from '../embed/element.ts';

export type { PanelElement } from '../embed/element.ts';
export type { PanelEvents } from '../embed/events.ts';
export { mount, type MountOptions, type Panel } from '../embed/mount.tsx';

definePanelElement();
