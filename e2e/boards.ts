export const lane = (page, value) => page.locator(`[data-group="${value}"]`);
export const card = (scope, name) => scope.locator('[data-key]').filter({ hasText: name });
export const node = (page, name) => page.getByRole('treeitem', { name });

export async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

export async function dragByMouse(page, item, place) {
  const [from, to] = [await middleOf(item), await middleOf(place)];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 4 });
  await page.mouse.up();
}

export async function pressAll(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}
