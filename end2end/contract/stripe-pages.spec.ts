// The sandbox's Checkout page, customer portal and Stripe switches, in a browser.

import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";
import { test } from "./stripe-client.js";

test.use({ viewport: { width: 320, height: 700 } });

async function expectUsable(page: Page) {
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  }
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
}

test("a customer backs out, has a card declined, and then pays", async ({ page, shop, stripe }) => {
  const order = shop.order({ subscription_data: { trial_period_days: 14 } });
  const { id, url } = await stripe.checkout.sessions.create(order);
  await page.goto(String(url));
  await expect(page.getByRole("main")).toContainText(/Pro.*19\.00 EUR per month.*14 days free/);
  await page.getByRole("link", { name: "Back" }).click();
  await expect(page).toHaveURL(String(order.cancel_url));

  await page.goto(String(url));
  await page.getByRole("button", { name: "Decline card" }).click();
  await expect(page.getByRole("alert")).toContainText("declined");
  await expectUsable(page);
  expect(await stripe.checkout.sessions.retrieve(id)).toMatchObject({ status: "open" });

  await page.getByRole("button", { name: "Pay" }).click();
  await expect(page).toHaveURL(`${shop.portalUrl}/apis?paid=${id}`);
  await page.goto(String(url));
  await expect(page.getByRole("heading")).toHaveText("This checkout is complete");
});

test("a renewal is failed from the switches page, and paid in the customer portal", async ({ page, shop, stripe }) => {
  const { id, customer, subscription } = await shop.buy();
  const { customer_email } = await stripe.checkout.sessions.retrieve(id);
  await page.goto(`${shop.portalUrl}/_sandbox`);
  const row = page.getByTestId("stripe-subscription").filter({ hasText: String(customer_email) });
  await row.getByRole("button", { name: "Fail renewal" }).click();
  await expect(row).toContainText("past due");

  const return_url = `${shop.portalUrl}/products`;
  await page.goto((await stripe.billingPortal.sessions.create({ customer, return_url, locale: "en" })).url);
  await expect(page.getByTestId("billing-invoice")).toHaveText([/open$/, /paid$/]);
  await expectUsable(page);
  await page.getByRole("button", { name: "Update card and pay" }).click();
  await expect(page.getByTestId("billing-invoice")).toHaveText([/paid$/, /paid$/]);
  await page.getByRole("button", { name: "Cancel at period end" }).click();
  await expect(page.getByRole("button", { name: "Keep subscription" })).toBeVisible();
  const ending = await stripe.subscriptions.retrieve(subscription);
  const cancel_at = ending.items.data[0]?.current_period_end;
  expect(ending).toMatchObject({ status: "active", cancel_at, cancel_at_period_end: false });
  await page.getByRole("link", { name: "Back" }).click();
  await expect(page).toHaveURL(return_url);
});
