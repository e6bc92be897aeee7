import type { Surroundings } from '../../app/screen/screen.ts';

export const browser: Surroundings = {
  download(content, fileName) {
    const url = URL.createObjectURL(content);
    Object.assign(document.createElement('a'), { href: url, download: fileName }).click();
    // Some browsers read the file only after the click has returned.
    setTimeout(() => URL.revokeObjectURL(url), 10_000);
  },
  openLink(url) {
    window.open(url, url.startsWith('mailto:') ? '_self' : '_blank', 'noopener');
  },
};
