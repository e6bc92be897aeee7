import path from 'node:path';
import type { HtmlTagDescriptor, ViteDevServer } from 'vite';
import { type Finding, findingsEvent, findingText } from '../model/checks/finding.ts';

/** Passes what the checks find in the page on to the dev server. */
export function overlayScript(base: string): HtmlTagDescriptor {
  const children = `import { createHotContext } from ${JSON.stringify(`${base}@vite/client`)};
const hot = createHotContext('/@beanpath/overlay');
addEventListener('${findingsEvent}', (event) => hot.send('${findingsEvent}', event.detail));`;
  return { tag: 'script', attrs: { type: 'module' }, children, injectTo: 'head-prepend' };
}

/** Shows the checks' errors in Vite's overlay, and their warnings in the terminal. */
export function serveOverlay(server: ViteDevServer): void {
  server.ws.on(findingsEvent, (findings: Finding[], client) => {
    const errors = findings.filter((finding) => finding.severity === 'error');
    for (const finding of findings) server.config.logger.warnOnce(findingText(finding));
    if (errors.length === 0) return;
    const [, file, line] = /^(.*):(\d+)$/.exec(errors[0]!.place ?? '') ?? [];
    const loc = file
      ? { file: path.resolve(server.config.root, file), line: Number(line), column: 1 }
      : undefined;
    client.send({
      type: 'error',
      err: { plugin: 'beanpath', message: errors.map(findingText).join('\n'), stack: '', loc },
    });
  });
}
