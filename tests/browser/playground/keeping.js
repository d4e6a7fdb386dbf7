// Reloads, links and files: no text is lost, and none becomes markup.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { open, pageTest, text, texts } from "../support.js";
import { PLAYGROUND, arrive, output, retype, settled, typed } from "./support.js";

const OWN = '#menu optgroup[label="Your programs"] option';

pageTest(
  "a link holds the program and the view, as text, and replaces nobody's work",
  async (page) => {
    await arrive(page, "pass=anf");
    const shared = `print("</script><img src=x onerror=alert(1)> é𝓍") // $& <!--`;
    await retype(page, shared);
    await page.fill("#name", "<img src=y>.gtr");
    await page.fill("#input", "3");
    await page.click("#share");
    await page.waitForSelector("#link[open]");
    const link = await page.inputValue("#link-text");

    await arrive(page);
    await retype(page, "1 + 1");
    await page.reload();
    assert.equal(await typed(page), "1 + 1");
    // The same page at another fragment, and then a page that is loaded afresh.
    for (const visit of [
      () => page.goto(link.replace(/\?.*#/, `${new URL(page.url()).search}#`)),
      () => open(link),
    ]) {
      await visit();
      await page.waitForSelector('#printed:has-text("<img")');
      await settled(page);
      assert.deepEqual(
        [await typed(page), await text("#right h2"), await page.inputValue("#input")],
        [shared, "anf", "3"],
      );
      assert.equal(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
      await page.selectOption("#menu", { index: 1 });
      assert.equal(await typed(page), "1 + 1");
    }

    await page.selectOption("#menu", "twice.gtr");
    await retype(page, "2 + 2");
    assert.match((await texts(OWN)).join("\n"), /^twice\.gtr, .*\nwelcome\.gtr, .*$/);
    await open(link.slice(0, -20));
    await page.waitForSelector('#told:has-text("cut short")');
    assert.equal(await typed(page), "2 + 2");
    await page.click("#forget");
    assert.equal((await texts(OWN)).length, 1);
  },
);

pageTest("two tabs that edit one program keep a copy each", async (page) => {
  await arrive(page);
  await retype(page, "1");
  const other = await page.context().newPage();
  await other.goto(PLAYGROUND);
  assert.equal(await typed(other), "1");
  await retype(other, "2");
  await other.close();
  await retype(page, "3");
  await page.selectOption("#menu", { index: 1 });
  assert.deepEqual([await typed(page), (await texts(OWN)).length], ["2", 2]);
});

pageTest("a file opens however it was saved, in its language, and is saved again", async (page) => {
  await arrive(page, "example=twice.gtr");
  await page.waitForSelector('#printed:text-is("81")');
  /** @type {(name: string, buffer: Buffer) => Promise<void>} */
  const choose = (name, buffer) =>
    page.setInputFiles("#file", { name, mimeType: "text/plain", buffer });
  await choose("café.nml", Buffer.from("\ufeff; é\r\n(+ 1 2)\r\n", "utf16le"));
  await page.waitForSelector('#type:text-is("int")');
  await settled(page);
  assert.deepEqual(await output(page), ["3 : int\n", ""]);

  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  assert.deepEqual(
    [download.suggestedFilename(), readFileSync(await download.path(), "utf8")],
    ["café.nml", "; é\n(+ 1 2)\n"],
  );

  await choose("essay.gtr", Buffer.from("{\\rtf1\\ansi 1 + 2}"));
  await page.waitForSelector('#told:has-text("essay.gtr")');
  assert.equal(await page.inputValue("#name"), "café.nml");
});

pageTest("a browser that keeps nothing is said to", async (page) => {
  await arrive(page);
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await retype(page, "1");
  assert.match(await text("#told"), /does not keep your text/);
});
