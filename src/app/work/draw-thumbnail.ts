import { isThumbnail, thumbnails } from '../../data/records/thumbnails.ts';

/** Pixels along the longer side, and quality, from the best to the smallest. */
const attempts = [
  [64, 0.7],
  [56, 0.5],
  [48, 0.4],
  [32, 0.4],
  [24, 0.3],
] as const;

function drawn(image: ImageBitmap, side: number, quality: number): string {
  const scale = Math.min(1, side / Math.max(image.width, image.height));
  const [width, height] = [Math.ceil(image.width * scale), Math.ceil(image.height * scale)];
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d')!;
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, 0, 0, width, height);
  const webp = canvas.toDataURL('image/webp', quality);
  if (webp.startsWith('data:image/webp')) return webp;
  // Safari writes no WebP, and JPEG would turn what is transparent black.
  context.globalCompositeOperation = 'destination-over';
  context.fillStyle = 'white';
  context.fillRect(0, 0, width, height);
  return canvas.toDataURL('image/jpeg', quality);
}

/** The thumbnail of a file, which is drawn if it has none yet. Undefined where it is no image that this browser reads. */
export async function thumbnailOf(file: Blob): Promise<string | undefined> {
  if (thumbnails.has(file) || !file.type.startsWith('image/') || typeof createImageBitmap === 'undefined')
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
