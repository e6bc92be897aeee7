import { isThumbnail, thumbnails } from '../../data/records/thumbnails.ts';

/** Pixels along the longer side, and quality, from the best to the smallest. */
const attempts = [
  [64, 0.7],
  [64, 0.4],
  [48, 0.4],
  [32, 0.4],
  [24, 0.3],
] as const;

/** A WebP file with just the chunk of its picture. The colour profile before that would be half of a thumbnail. */
function withoutProfile(webp: string): string {
  const start = webp.indexOf('VP8 ');
  if (start < 0) return webp;
  const body = `WEBP${webp.slice(start)}`;
  return `RIFF${String.fromCharCode(body.length % 256, body.length >> 8, 0, 0)}${body}`;
}

function drawn(image: ImageBitmap, side: number, quality: number): string {
  const scale = Math.min(1, side / Math.max(image.width, image.height));
  const [width, height] = [Math.ceil(image.width * scale), Math.ceil(image.height * scale)];
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d')!;
  // Transparency would take more room than the picture.
  context.fillStyle = 'white';
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, 0, 0, width, height);
  const [head, content] = canvas.toDataURL('image/webp', quality).split(',') as [string, string];
  // Safari writes no WebP.
  return head.includes('webp')
    ? `${head},${btoa(withoutProfile(atob(content)))}`
    : canvas.toDataURL('image/jpeg', quality);
}

/** The thumbnail of a file, which is drawn if it has none yet. Undefined where it is no image that this browser reads. */
export async function thumbnailOf(file: Blob): Promise<string | undefined> {
  if (
    thumbnails.has(file) ||
    !file.type.startsWith('image/') ||
    !globalThis.createImageBitmap ||
    !globalThis.document
  )
    return thumbnails.get(file);
  const image = await createImageBitmap(file).catch(() => undefined);
  if (!image) return undefined;
  for (const [side, quality] of attempts) {
    const thumbnail = drawn(image, side, quality);
    if (!isThumbnail(thumbnail)) continue;
    thumbnails.set(file, thumbnail);
    break;
  }
  image.close();
  return thumbnails.get(file);
}
