/** Whatever a user's file holds or claims to be, a browser only saves it. It never shows or runs it in our origin. */
export function fileReply(file: File): Response {
  const name = Buffer.from(file.name)
    .toString('hex')
    .replace(/../g, (byte) => {
      const sign = String.fromCharCode(Number.parseInt(byte, 16));
      return /[\w.-]/.test(sign) ? sign : `%${byte}`;
    });
  return new Response(file, {
    headers: {
      'content-type': 'application/octet-stream',
      'content-length': String(file.size),
      'content-disposition': `attachment; filename*=UTF-8''${name}`,
      'content-security-policy': "default-src 'none'; sandbox",
      'cross-origin-resource-policy': 'same-origin',
    },
  });
}
