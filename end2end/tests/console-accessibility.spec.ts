// A tour of the console and the payment pages.

import { Billing } from "../fixtures/billing.js";
import { expect, reloadUntilShown, test } from "../fixtures/owner.js";
import { Tour } from "../fixtures/tour.js";

const ONWARD = "button.primary[type=submit]";
const input = (key: string): string => `[name="_edit.${key}"]`;

async function orderByCard(tour: Tour, product: string): Promise<Billing> {
  await tour.visitor.openPortal(`/delegation-subscribe?productId=${product}`);
  await tour.visitor.main.locator("[name=plan][value=team]").check();
  await tour.click(ONWARD);
  await tour.click(ONWARD);
  return Billing.atCheckout(tour.visitor);
}

/** The editor's address for each kind of part, and an input that only such a part has. */
const PARTS: [string, string][] = [
  ["product=pro", input("approval")],
  ["product=pro&at=plans[1]", input("price")],
  ["product=pro&at=steps[1]", input("title.en")],
  ["product=premium&at=steps[2]", input("when.field")],
  ["product=insights&at=steps[1].fields[1]", input("pattern")],
  ["product=insights&at=steps[1].fields[2]", input("options.0.id")],
  ["product=insights&at=steps[2].fields[1]", input("min")],
];

for (const locale of ["en", "de"]) {
  test.describe(`in ${locale}`, { tag: "@script" }, () => {
    test.use({ locale });
    test.slow();

    test("the console's lists and confirmations", async ({ owner }) => {
      const tour = new Tour(owner, locale);
      await owner.openSite("/console");
      await tour.click("summary");
      await tour.look("overview", "details[open] dl");
      await tour.visit("/console/approvals", "[data-testid=request]");
      await tour.click("a[href*='decision=reject']");
      await tour.click("button[type=submit]");
      await tour.look("reject, without a reason", "[name=reason][aria-invalid]");
      await tour.visit("/console/orders?product=pro", "table");
      await tour.click("td a[href^='/console/order?']");
      await tour.look("order", "a[href*='decision=suspend']");
      await tour.visit("/console/people?q=developer1", "table");
      await tour.click("td a");
      await tour.look("person", "a[href*='measure=block']");
      await tour.click("a[href*='measure=delete']");
      await tour.look("delete a person", "form[action*='measure=delete']");
      await tour.visit("/console/audit?action=order.placed", "table");
    });

    test("the flow editor", async ({ owner, sandbox }) => {
      const tour = new Tour(owner, locale);
      await tour.visit("/console/flows", "table");
      for (const [query, sign] of PARTS) await tour.visit(`/console/flow?${query}`, sign);
      await tour.visit("/console/flow/try?product=pro", "[name=plan]");

      await sandbox.publish(`drafted-${locale}`);
      await owner.openSite(`/console/flow?product=drafted-${locale}`);
      await tour.click("[value='add-step external']");
      await owner.main.locator(input("url")).fill("nowhere");
      await tour.click("form [value=save]");
      await tour.look("external step, with a mistake", `${input("url")}[aria-invalid]`);
      await tour.visit(`/console/flow/versions?product=drafted-${locale}`, "a[href*='flow.toml']");
    });

    test("the payment pages", async ({ member, sandbox }) => {
      const tour = new Tour(member, locale);
      const billing = await orderByCard(tour, "premium");
      await member.press("Back");
      await tour.look("waiting for payment", "form[action^='/order/pay']");
      await tour.click(ONWARD);
      await member.press("Pay");
      await member.shownKey();
      await member.openSite("/account");
      await tour.click("a[href^='/account/subscription?']");
      await tour.click("a[href*='/cancel']");
      await tour.look("cancel a paid plan", "form[action*='/cancel']");
      await tour.click("button[type=submit]");
      await tour.look("plan that is ending", "form[action*='/keep']");
      await tour.click("form[action*='/keep'] button");

      await billing.subscription("advance-declined");
      await sandbox.openMail(member.person.email, /failed|fehlgeschlagen/);
      await member.openSite("/account");
      await tour.look("account with a failed renewal", "form[action*='/billing']");

      const delayed = await orderByCard(tour, "premium");
      await delayed.payWithDelay();
      await member.press("Back");
      await tour.look("payment being processed", ".emblem.clock ~ .actions");
    });

    test("a failing job, and a payment that bought no access", async ({ member, owner, demo, sandbox }) => {
      const product = `limited-${locale}`;
      const plan = 'id = "team"\nname = "Team"\nprice = "9"\ncurrency = "EUR"\ninterval = "month"\npayment = ["card"]';
      const flow = `version = 1\nproduct = "${product}"\n[[plans]]\n${plan}\n[[steps]]\nkind = "plan"\n`;
      await sandbox.publish(product);
      const limited = { displayName: product, state: "published", subscriptionsLimit: 1 };
      await sandbox.manage("PUT", `products/${product}`, limited);
      expect(demo.run("flows", "import", demo.write(`${product}.toml`, flow)).status).toBe(0);
      const buyer = new Tour(member, locale);
      await orderByCard(buyer, product);
      // The limit is used up in Azure while the person is at Checkout.
      const ownerId = `/users/${await sandbox.userId(member.person.email)}`;
      const taken = { displayName: "Taken", ownerId, scope: `/products/${product}`, state: "active" };
      await sandbox.manage("PUT", `subscriptions/taken-${locale}`, taken);
      await sandbox.setSwitches({ smtp_down: true });
      await member.press("Pay");
      await buyer.look("paid, and refused", ".emblem.warning");

      await owner.openSite("/console/stuck");
      await reloadUntilShown(owner, owner.page.getByTestId("stuck-job"));
      const tour = new Tour(owner, locale);
      await tour.click("[data-testid=stuck-job] summary");
      await tour.look("stuck work", `[data-testid=stuck-payment]:has-text("${product}")`);
    });
  });
}
